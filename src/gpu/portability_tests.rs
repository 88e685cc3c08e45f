//! Faults that only other GPUs and their compilers would show, as far as the text of a shader tells.

use naga::back::{hlsl, msl};
use naga::valid::{ModuleInfo, Validator};
use rayon::prelude::*;

use super::Variant;
use super::shader::sources;

fn validate(module: &naga::Module) -> ModuleInfo {
    Validator::new(Default::default(), Default::default()).validate(module).unwrap()
}

/// As wgpu has it written for DirectX 12, which passes what HLSL has no built-in for in a constant buffer.
fn hlsl_of(module: &naga::Module, info: &ModuleInfo) -> String {
    let constants = hlsl::BindTarget { space: 9, ..Default::default() };
    let options = hlsl::Options { special_constants_binding: Some(constants), ..Default::default() };
    let (mut text, pipeline) = (String::new(), hlsl::PipelineOptions::default());
    let written = hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None).unwrap();
    written.entry_point_names.into_iter().for_each(|name| _ = name.unwrap());
    text
}

/// The lines of `hlsl` that read one of those built-ins from a struct, where it has another value.
fn misread_built_ins<'a>(module: &naga::Module, hlsl: &'a str) -> Vec<&'a str> {
    use naga::BuiltIn::{InstanceIndex, NumWorkGroups, VertexIndex};
    let members = module.types.iter().flat_map(|(_, ty)| match &ty.inner {
        naga::TypeInner::Struct { members, .. } => &members[..],
        _ => &[],
    });
    let reads: Vec<_> = members
        .filter(|member| {
            matches!(
                member.binding,
                Some(naga::Binding::BuiltIn(NumWorkGroups | VertexIndex | InstanceIndex))
            )
        })
        .map(|member| format!(".{}", member.name.as_deref().unwrap()))
        .collect();
    hlsl.lines()
        .filter(|line| reads.iter().any(|read| line.contains(read)) && !line.contains("_NagaConstants"))
        .collect()
}

#[test]
fn every_shader_validates_without_capabilities_and_translates_truly_to_hlsl_and_msl() {
    let variants = [Variant::all(2), Variant::built_in()].concat();
    assert!(variants.len() > 500);
    variants.par_iter().for_each(|variant| {
        let translate = || {
            let module = variant.link().unwrap().1;
            let info = validate(&module);
            assert_eq!(misread_built_ins(&module, &hlsl_of(&module, &info)), [""; 0]);
            let options = msl::Options { lang_version: (2, 1), ..Default::default() };
            let written = msl::write_string(&module, &info, &options, &Default::default()).unwrap().1;
            written.entry_point_names.into_iter().for_each(|name| _ = name.unwrap());
        };
        assert!(std::panic::catch_unwind(translate).is_ok(), "{variant}");
    });
}

#[test]
fn a_count_of_workgroups_that_is_passed_on_in_a_struct_is_found_in_the_hlsl() {
    let misread = |index: &str| {
        let source = format!(
            "struct Group {{ @builtin(workgroup_id) id: vec3u, @builtin(num_workgroups) counts: vec3u }}
             @group(0) @binding(0) var<storage, read_write> result: u32;
             fn columns(group: Group) -> u32 {{ return {index}; }}
             @compute @workgroup_size(1) fn main(group: Group) {{ result = columns(group) + group.counts.y; }}"
        );
        let module = naga::front::wgsl::parse_str(&source).unwrap();
        misread_built_ins(&module, &hlsl_of(&module, &validate(&module))).len()
    };
    assert_eq!([misread("group.counts.x"), misread("group.id.x")], [1, 0]);
}

/// Each line of the shaders without its comment, with the name of its file.
fn lines() -> impl Iterator<Item = (String, &'static str)> {
    sources().into_iter().flat_map(|(path, source)| {
        source.lines().map(move |line| (path.clone(), line.split("//").next().unwrap().trim()))
    })
}

/// wgpu's guard on loops is off, and a loop that never ends hangs the machine's display.
#[test]
fn no_loop_advances_by_an_input_that_could_be_zero() {
    // Each of these advances whatever its inputs are: it counts up, follows falling indices, or clears a bit.
    let steps = [
        "next_neighbor(",
        "next_two(",
        "next_in_row(",
        "next_row(",
        "next_slot(",
        "next_solid(",
        "&parents[root]",
        " - 1u",
        "mask_of(lowest_sample(",
    ];
    // They halve a range, follow falling indices, or take the greater of an index and the next.
    let whiles = [
        "sort/coherent/merge",
        "common/keyframes",
        "neighbors/cell_starts",
        "common/forest",
        "render/stage/triangles",
    ];
    let is_constant =
        |text: &str| text.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "_.u".contains(c));
    let mut loops = 0;
    for (file, line) in lines() {
        if line.contains("for (") {
            let update = line.rsplit("; ").next().unwrap().trim_end_matches(") {");
            let counts = update.ends_with("++")
                || update.ends_with("--")
                || update.split_once(" += ").is_some_and(|(_, stride)| is_constant(stride));
            assert!(counts || steps.iter().any(|step| update.contains(step)), "{file}: {line}");
            loops += 1;
        }
        let is_open = line.starts_with("while ") || line.starts_with("loop ");
        assert!(!is_open || whiles.iter().any(|known| file.starts_with(known)), "{file}: {line}");
    }
    assert!(loops > 100);
}

/// `rustfmt.toml` gives the host the same width.
#[test]
fn no_line_is_longer_than_110_characters() {
    let mut long = Vec::new();
    for (file, source) in sources() {
        let numbers = (1..).zip(source.lines()).filter(|(_, line)| line.chars().count() > 110);
        long.extend(numbers.map(|(number, _)| format!("shaders/{file}.wesl:{number}")));
    }
    assert!(long.is_empty(), "{long:#?}");
}

/// Outside their range these give NaN, and a GPU's rounding differs from ours.
#[test]
fn inverse_sines_and_cosines_clamp_their_argument() {
    let mut calls = 0;
    for (file, line) in lines() {
        for argument in ["acos(", "asin("].iter().flat_map(|function| line.split(function).skip(1)) {
            assert!(argument.starts_with("clamp(") || argument.starts_with("saturate("), "{file}: {line}");
            calls += 1;
        }
    }
    assert!(calls > 0);
}
