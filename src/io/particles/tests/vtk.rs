use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::write::ZlibEncoder;

use super::*;

const LEGACY: &str = "# vtk DataFile Version 5.1\n\nASCII\nDATASET POLYDATA\nFIELD FieldData 1\nTIME 1 1 double\n0.5\n\
    POINTS 2 double\n1 2 3\n-0.5 0 25e-2\n\nMETADATA\nINFORMATION 0\n\n\
    VERTICES 3 2\nOFFSETS vtktypeint64\n0 1 2\nCONNECTIVITY vtktypeint64\n0 1\n\
    CELL_DATA 2\nSCALARS pressure float\nLOOKUP_TABLE default\n9 9\n\
    POINT_DATA 2\nSCALARS density float 1\nLOOKUP_TABLE default\n1000 990.5\nVECTORS velocity float\n0 -1 0 4 5 6\n\
    FIELD FieldData 1\nid 1 2 unsigned_int\n7 4294967295";

/// Each way to store an array: its `format`, and the encoding of `AppendedData`.
const FORMATS: [(&str, &str); 4] =
    [("ascii", ""), ("binary", ""), ("appended", "base64"), ("appended", "raw")];

/// [`two`] as VTU. `is_wide` asks for big-endian numbers and 64-bit sizes.
fn xml((format, encoding): (&str, &str), is_packed: bool, is_wide: bool) -> Vec<u8> {
    let size = |size: usize| {
        if is_wide { size.to_be_bytes().to_vec() } else { (size as u32).to_le_bytes().to_vec() }
    };
    let mut appended = Vec::new();
    let mut array = |name: &str, width: usize, numbers: &[f64]| {
        let bytes: Vec<_> =
            numbers.iter().flat_map(|n| if is_wide { n.to_be_bytes() } else { n.to_le_bytes() }).collect();
        let pack = |block: &[u8]| {
            let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
            encoder.write_all(block).unwrap();
            encoder.finish().unwrap()
        };
        let parts = if is_packed {
            let blocks: Vec<_> = bytes.chunks(32).map(pack).collect();
            let sizes = [blocks.len(), 32, bytes.len() % 32].into_iter().chain(blocks.iter().map(Vec::len));
            vec![sizes.flat_map(size).collect(), blocks.concat()]
        } else if is_wide {
            vec![size(bytes.len()), bytes]
        } else {
            vec![[size(bytes.len()), bytes].concat()]
        };
        let (base64, offset) =
            (parts.iter().map(|part| STANDARD.encode(part)).collect::<String>(), appended.len());
        appended.extend(if encoding == "raw" { parts.concat() } else { base64.clone().into() });
        let content = match format {
            "ascii" => numbers.iter().map(|number| format!("{number} ")).collect(),
            "binary" => base64,
            _ => String::new(),
        };
        format!(
            "<DataArray type='Float64' Name='{name}' NumberOfComponents='{width}' format='{format}' \
             offset='{offset}'>\n {content}\n <InformationKey><Value>9</Value></InformationKey></DataArray>\n"
        )
    };
    let points = array("Points", 3, &[1.0, 2.0, 3.0, -0.5, 0.0, 0.25]);
    let data = array("density", 1, &[1000.0, 990.5])
        + &array("velocity", 3, &[0.0, -1.0, 0.0, 4.0, 5.0, 6.0])
        + &array("id", 1, &[7.0, u32::MAX.into()]);
    let compressor = if is_packed { "compressor='vtkZLibDataCompressor'" } else { "" };
    let wide = if is_wide { "byte_order='BigEndian' header_type='UInt64'" } else { "" };
    let mut file = format!(
        "<?xml version='1.0'?>\n<VTKFile {compressor} {wide}><!-- <a> --><UnstructuredGrid><Piece NumberOfPoints='2'>\n\
         <PointData>{data}</PointData><Points>{points}</Points></Piece></UnstructuredGrid>\n"
    )
    .into_bytes();
    if format == "appended" {
        file.extend(
            [format!("<AppendedData encoding='{encoding}'>\n _").as_bytes(), &appended, b"\n</AppendedData>"]
                .concat(),
        );
    }
    [&file[..], b"</VTKFile>\n"].concat()
}

fn xml_text(format: usize, is_packed: bool) -> String {
    String::from_utf8(xml(FORMATS[format], is_packed, false)).unwrap()
}

#[test]
fn text_gives_the_same_particles_however_it_is_saved() {
    for (extension, text) in [("vtk", LEGACY), ("vtu", &xml_text(0, false)), ("vtu", &xml_text(2, true))] {
        as_saved(text).iter().for_each(|file| assert_eq!(parse(extension, file), Ok(two())));
    }
    assert_eq!(parse("", LEGACY.as_bytes()), Ok(two()));
}

#[test]
fn every_layout_of_xml_is_read_and_must_be_whole() {
    for format in FORMATS {
        for (is_packed, is_wide) in [(false, false), (false, true), (true, false), (true, true)] {
            let file = xml(format, is_packed, is_wide);
            assert_eq!(parse("vtu", &file), Ok(two()), "{}", file.escape_ascii());
            assert!((0..file.len() - 1).all(|length| parse("vtu", &file[..length]).is_err()));
        }
    }
}

#[test]
fn pieces_are_joined_and_tensors_are_kept() {
    let text = xml_text(1, true);
    let piece = &text[text.find("<Piece").unwrap()..text.find("</Unstr").unwrap()];
    let frame = parse("vtu", text.replace(piece, &piece.repeat(2)).as_bytes()).unwrap();
    assert_eq!(frame.fields.unsigned("id"), [7, u32::MAX, 7, u32::MAX]);
    let text = format!("{LEGACY}\nTENSORS Stress float\n{}", "0 1 2 3 4 5 6 7 8\n".repeat(2));
    assert_eq!(parse("vtk", text.as_bytes()).unwrap().fields.scalars("stress_5"), [5.0; 2]);
}

#[test]
fn a_wrong_file_gets_its_cause() {
    for (from, to, cause) in [
        ("# vtk", "<?xml", "legacy VTK"),
        ("POINTS 2", "POINTS 18446744073709551615", "ends before"),
        ("POINTS 2", "POINTS -2", "`-2` is not a count"),
        ("1 2 3", "1 nan 3", "point 0"),
        ("990.5", "990;5", "`990;5` is not a number"),
        ("id 1 2 unsigned_int\n7", "id 1 1 unsigned_int\n", "1 values for 2 points"),
        ("id 1 2", "id 4000000000 0", "more than 256 fields"),
        ("POLYDATA", "STRUCTURED_POINTS", "not understood"),
    ] {
        assert_refused("vtk", LEGACY.replace(from, to), cause);
    }
    let [text, plain, packed] = [xml_text(0, false), xml_text(1, false), xml_text(1, true)];
    for (file, cause) in [(&text, "ends before"), (&plain, "has 48 bytes"), (&packed, "200 times its size")] {
        assert_refused("vtu", file.replace("Points='2'", "Points='3000000000'"), cause);
    }
    assert_refused("vtu", packed.replace("Points='2'", "Points='1'"), "unpacks to more than");
    assert_refused("vtu", packed.replace("ZLib", "LZ4"), "save it with zlib");
    for tag in ["<a>", "<a b='/>'>", "<a><!--</a>-->", "<a><![CDATA[</a>]]>"] {
        assert_refused("vtu", tag.repeat(100_000), "nested");
    }
    assert_refused("vtu", format!("<a {}/>", "b='' ".repeat(100_000)), "attributes");
    assert_refused("vtu", "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>", "not XML");
}

#[test]
fn damage_is_refused_or_harmless() {
    assert_damage_is_refused_or_harmless("vtk", LEGACY.as_bytes());
    for (index, format) in FORMATS.into_iter().cycle().take(8).enumerate() {
        assert_damage_is_refused_or_harmless("vtu", &xml(format, index >= 4, index % 3 == 0));
    }
}
