use super::*;

/// The names in a source's `@if(...)` conditions.
fn features_in(source: &str) -> Vec<&str> {
    let conditions = source.split("@if(").skip(1).filter_map(|rest| rest.split(')').next());
    let mut names: Vec<_> = conditions.flat_map(|text| text.split(['!', '&', '|', '(', ' '])).collect();
    names.retain(|name| !name.is_empty());
    names.sort_unstable();
    names.dedup();
    names
}

/// For DirectX 12 and for Metal.
fn translate(
    module: &naga::Module,
    info: &naga::valid::ModuleInfo,
) -> Result<(), Box<dyn std::error::Error>> {
    use naga::back::{hlsl, msl};
    let (mut text, options, pipeline) =
        (String::new(), hlsl::Options::default(), hlsl::PipelineOptions::default());
    for name in hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None)?.entry_point_names
    {
        name?;
    }
    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    for name in msl::write_string(module, info, &options, &Default::default())?.1.entry_point_names {
        name?;
    }
    Ok(())
}

#[test]
fn every_shader_validates_without_capabilities_and_translates_to_hlsl_and_msl() {
    let mut validated = 0;
    for file in shader::SOURCES.dirs().flat_map(|folder| folder.files()) {
        let source = file.contents_utf8().unwrap();
        if !["@compute", "@vertex", "@fragment"].iter().any(|stage| source.contains(stage)) {
            continue;
        }
        let path = file.path().with_extension("").to_string_lossy().replace('\\', "/");
        let mut names = features_in(source);
        // These are named only in what it imports.
        let uses_solids =
            ["import package::boundary", "import super::pairs"].iter().any(|line| source.contains(line));
        if uses_solids || path.starts_with("boundary/") {
            names.extend(["meshes", "moving", "flat"]);
        }
        if source.contains("kernel_gradient") {
            names.extend(["wendland", "mueller"]);
        }
        names.extend(source.contains("import super::reach").then_some("wide"));
        names.extend(source.contains("kernel_store").then_some("summed"));
        names.sort_unstable();
        names.dedup();
        // Of a great many features, it tries all pairs, and all but each.
        let is_tried =
            |set: &u32| names.len() <= 4 || !(3..names.len() as u32 - 1).contains(&set.count_ones());
        for set in (0..1_u32 << names.len()).filter(is_tried) {
            let features: Vec<_> =
                (0..names.len()).filter(|bit| set >> bit & 1 == 1).map(|bit| names[bit]).collect();
            let (wgsl, module) = shader::link(&path, &features).unwrap();
            let mut validator = naga::valid::Validator::new(Default::default(), Default::default());
            let info = validator.validate(&module);
            let info =
                info.unwrap_or_else(|error| panic!("{path} {features:?}: {}", error.emit_to_string(&wgsl)));
            translate(&module, &info).unwrap_or_else(|error| panic!("{path} {features:?}: {error}"));
            validated += 1;
        }
    }
    assert!(validated > 0);
}

#[test]
fn a_struct_that_differs_from_its_twin_is_refused() {
    shader_struct! { struct Right { position: glam::Vec3, mass: f32, charge: f32, _padding: [u32; 3], } }
    shader_struct! { struct Swapped { position: glam::Vec3, charge: f32, mass: f32, _padding: [u32; 3], } }
    shader_struct! { struct Unpadded { position: glam::Vec3, mass: f32, charge: f32, } }
    let source = "struct Body { position: vec3f, mass: f32, charge: f32 }
                  @group(0) @binding(0) var<storage> bodies: array<Body>;";
    let module = naga::front::wgsl::parse_str(source).unwrap();
    let bodies = module.global_variables.iter().next().unwrap().1.ty;
    assert_eq!(layout::Layout::of::<Right>().check(&module, bodies), Ok(()));
    assert!(layout::Layout::of::<Swapped>().check(&module, bodies).unwrap_err().contains("fields"));
    assert!(
        layout::Layout::of::<Unpadded>().check(&module, bodies).unwrap_err().contains("32 bytes in WGSL")
    );
}

#[test]
fn binding_checks_names_and_layouts() {
    let gpu = Gpu::for_tests();
    let words = Buffer::<u32>::zeroed(&gpu, "words", 4).unwrap();
    let vectors = Buffer::<glam::Vec4>::zeroed(&gpu, "vectors", 4).unwrap();
    let partial = Bindings::new().with("work", &words);
    let error = |bindings: &Bindings| gpu.pass("sort/scan_totals", bindings, 1).err().unwrap().to_string();
    assert!(error(&partial).contains("nothing has that name"));
    assert!(error(&partial.with("tile_totals", &vectors)).contains("4 bytes in WGSL and 16 in Rust"));
}

#[test]
fn an_oversized_buffer_is_an_error_and_memory_is_counted() {
    let gpu = Gpu::for_tests();
    assert!(
        Buffer::<u32>::zeroed(&gpu, "too much", u32::MAX).err().unwrap().to_string().contains("too much")
    );
    for _ in 0..2 {
        Buffer::<u32>::zeroed(&gpu, "a little", 1000).unwrap();
    }
    assert_eq!(gpu.peak_bytes(), 4000);
}
