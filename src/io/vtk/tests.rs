use glam::vec3;

use super::*;
use crate::io::fields::{Fields, Values};
use crate::io::particles::{self, Frame};

fn expected() -> Frame {
    let fields = Fields::default()
        .with("Density", Values::Scalars(vec![1000.0, 990.5]))
        .with("velocity", Values::Vectors(vec![vec3(0.0, -1.0, 0.0), vec3(4.0, 5.0, 6.0)]))
        .with("id", Values::Unsigned(vec![7, u32::MAX]));
    Frame { positions: vec![vec3(1.0, 2.0, 3.0), vec3(-0.5, 0.0, 1e-3)], fields }
}

const TEXT: &str = "# vtk DataFile Version 5.1\n\nASCII\nDATASET POLYDATA\nFIELD FieldData 1\nTIME 1 1 double\n0.5\n\
    POINTS 2 double\n1 2 3\n-0.5 0 1e-3\n\nMETADATA\nINFORMATION 0\n\n\
    VERTICES 3 2\nOFFSETS vtktypeint64\n0 1 2\nCONNECTIVITY vtktypeint64\n0 1\n\
    CELL_DATA 2\nSCALARS pressure float\nLOOKUP_TABLE default\n9 9\n\
    POINT_DATA 2\nSCALARS Density float 1\nLOOKUP_TABLE default\n1000 990.5\nVECTORS velocity float\n0 -1 0 4 5 6\n\
    FIELD FieldData 1\nid 1 2 unsigned_int\n7 4294967295";

#[test]
fn text_files_are_read() {
    assert_eq!(particles::parse("vtk", TEXT.as_bytes()), Ok(expected()));
    assert_eq!(parse(TEXT.replace('\n', "\r").as_bytes()), Ok(expected()));
}
