# Each target installs what it is missing. On a machine with a GPU, plain cargo does the same jobs.
WITH_VULKAN := scripts/with-vulkan

.PHONY: run test test-swiftshader test-validation lint validate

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
validate:
	$(WITH_VULKAN) cargo test --test physics -- --include-ignored --nocapture --test-threads 1
	$(WITH_VULKAN) cargo test --lib tracking -- --include-ignored --nocapture --test-threads 1
