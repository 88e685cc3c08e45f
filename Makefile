# Each target installs what it is missing. On a machine with a GPU, plain cargo does the same jobs.
WITH_VULKAN := scripts/with-vulkan

.PHONY: run test test-swiftshader test-validation lint validate search

run:
	$(WITH_VULKAN) cargo run --release -- $(ARGS)

test:
	scripts/install-test-tools
	$(WITH_VULKAN) cargo test

# The tests on a second driver, but for those of the window: this one cannot present through Xlib.
test-swiftshader:
	scripts/install-test-tools
	scripts/with-other-vulkan swiftshader cargo test --no-fail-fast --lib --test cli --test physics --test scenes

test-validation:
	scripts/install-test-tools
	scripts/with-other-vulkan validation cargo test --no-fail-fast

lint:
	cargo fmt --check
	cargo clippy --all-targets -- -D warnings
	cargo clippy --no-default-features -- -D warnings

# The physical checks, long ones included. Prints each figure beside its limit and redraws the manual's plots.
# `make validate CASE=depth` runs those whose names have that in them.
validate:
	$(WITH_VULKAN) cargo test --test physics -- --include-ignored --nocapture --test-threads 1 $(CASE)
	$(WITH_VULKAN) cargo test --lib -- --include-ignored --nocapture --test-threads 1 $(or $(CASE),tracking depth_tests)

# Random scenes, checked for volume, containment and energy. `make search SEEDS=17..18` prints and runs that one.
SEEDS := 0..300
search:
	SEEDS=$(SEEDS) $(WITH_VULKAN) cargo test --test search -- --ignored --nocapture
