//! Reading and checking the values that can be written in more than one way.

use glam::DVec3;
use toml::Value;

use crate::scene::data::{
    ANGLE, AxisAngle, Color, Freedom, Geometry, Keyed, Keyframe, Keyframes, Locks, Offset, Opening,
    OpeningKeys, Quantity, Rotation, Scale, TIME, Up, Valued,
};
use crate::scene::declare::{Declaration, Entry, Field, Kind, OneOf, Rule, Table, between, names};
use crate::scene::problem::{Checked, Key, Problem, number};

const MAX_KEYFRAMES: usize = 100_000;

/// The `up` and `gravity` of the scene `root`. Each gives the other its default.
pub(super) fn up_and_gravity(root: &Field) -> Checked<(Up, Keyed<DVec3>)> {
    let given = |name| Some(root.get(name)).filter(Field::is_present);
    let up = given("up").map(|up| Up::read(&up, Rule::Any)).transpose()?;
    let gravity = match given("gravity") {
        Some(gravity) => Keyed::read(&gravity, Rule::Any)?,
        None => Keyed::Steady(up.unwrap_or_default().earths_gravity()),
    };
    Ok((up.or(Up::by_gravity(gravity.track().values())).unwrap_or_default(), gravity))
}

impl OneOf for Geometry {
    fn none(table: &Key) -> Problem {
        let help = "add a `box`, `sphere`, `cylinder` or `mesh`, such as `box = { min = [0, 0, 0], max = [1, 1, 1] }`";
        table.problem("has no shape").help(help)
    }

    fn both(table: &Key, first: &str, second: &str) -> Problem {
        let problem = Problem::at(&table.join(second), format!("`{table}` is both a {first} and a {second}"));
        problem.blame_name().help("give each shape a `[[fill]]` or `[[solid]]` of its own")
    }
}

impl OneOf for Quantity {
    /// The help depends on the scene's `up`, so `hints` adds it.
    fn none(table: &Key) -> Problem {
        table.problem("measures nothing")
    }

    fn both(table: &Key, first: &str, second: &str) -> Problem {
        let problem =
            Problem::at(&table.join(second), format!("`{table}` measures both {first} and {second}"));
        problem.blame_name().help("give each a `[[probe]]` of its own")
    }
}

impl Entry for Locks {
    fn read(field: &Field, rule: Rule) -> Checked<Self> {
        let words = field.items().map_err(|problem| problem.help("give a list such as [\"x\", \"ry\"]"))?;
        words.iter().map(|word| Freedom::read(word, rule)).collect::<Checked<_>>().map(Self)
    }

    fn kind(rule: Rule) -> Kind {
        Kind::List(Box::new(Freedom::kind(rule)))
    }
}

impl Table for Opening {
    fn defaults() -> Self {
        Self::Round { radius: 0.0 }
    }

    fn declarations() -> Vec<Declaration> {
        OpeningKeys::declarations()
    }

    /// An `up` that is left out is zero, until the scene's is known.
    fn read_keys(&mut self, table: &Field) -> Checked {
        let rectangular =
            ["width", "height", "up"].map(|name| table.get(name)).into_iter().find(Field::is_present);
        let help = "give `radius` for a round emitter, or `width` and `height` for a rectangular one";
        *self = match (table.get("radius").optional()?, rectangular) {
            (Some(radius), None) => Self::Round { radius },
            (None, Some(_)) => Self::Rectangular {
                width: table.get("width").required()?,
                height: table.get("height").required()?,
                up: table.get("up").or(DVec3::ZERO)?,
            },
            (Some(_), Some(other)) => {
                return Err(other.key.problem("cannot go with `radius`").help(help).blame_name());
            }
            (None, None) => return Err(table.key.problem("has no size").help(help)),
        };
        Ok(())
    }

    fn check_keys(&self, table: &Key) -> Checked {
        let keys = match *self {
            Self::Round { radius } => OpeningKeys { radius: Some(radius), ..OpeningKeys::default() },
            Self::Rectangular { width, height, up } => {
                OpeningKeys { radius: None, width: Some(width), height: Some(height), up: Some(up) }
            }
        };
        keys.check_keys(table)
    }
}

impl Entry for Rotation {
    fn read(field: &Field, rule: Rule) -> Checked<Self> {
        if field.value.is_some_and(Value::is_table) {
            return AxisAngle::read(field, rule).map(Self::AboutAxis);
        }
        let help = "give degrees about each axis as `[0, 30, 0]`, or `{ axis = [0, 1, 0], angle = 30 }`";
        field.required().map(Self::Angles).map_err(|problem| problem.help(help))
    }

    fn check(&self, key: &Key, _: Rule) -> Checked {
        match self {
            Self::Angles(angles) => angles.check(key, ANGLE),
            Self::AboutAxis(turn) => turn.check_keys(key),
        }
    }

    fn kind(rule: Rule) -> Kind {
        Kind::Either(Box::new([DVec3::kind(ANGLE), AxisAngle::kind(rule)]))
    }
}

impl Entry for Scale {
    fn read(field: &Field, _: Rule) -> Checked<Self> {
        match field.value {
            Some(Value::Array(_)) => field.required().map(Self),
            _ => field.required().map(DVec3::splat).map(Self),
        }
    }

    /// A factor along one axis may be negative, which mirrors the mesh.
    fn check(&self, key: &Key, rule: Rule) -> Checked {
        let factors = if self.0.max_element() > 0.0 { self.0.abs() } else { self.0 };
        factors.to_array().iter().try_for_each(|factor| factor.check(key, rule))
    }

    fn kind(rule: Rule) -> Kind {
        Kind::Either(Box::new([Kind::Number(rule), Kind::Numbers(Rule::Any, [3, 3])]))
    }
}

impl Entry for Color {
    fn read(field: &Field, _: Rule) -> Checked<Self> {
        let channels = match field.value {
            Some(Value::String(text)) => from_hexadecimal(text),
            _ => field.required().ok(),
        };
        channels.map(Self).ok_or_else(|| no_color(&field.key))
    }

    fn check(&self, key: &Key, _: Rule) -> Checked {
        let is_in_range = self.0.cmpge(DVec3::ZERO).all() && self.0.cmple(DVec3::ONE).all();
        if is_in_range { Ok(()) } else { Err(no_color(key)) }
    }

    fn kind(_: Rule) -> Kind {
        Kind::Either(Box::new([Kind::Numbers(between(0.0, 1.0), [3, 3]), Kind::Pattern("^#[0-9a-fA-F]{6}$")]))
    }
}

fn no_color(key: &Key) -> Problem {
    key.problem("is no colour")
        .help("give red, green and blue from 0 to 1, as in `[1, 0.5, 0]`, or write \"#ff8000\"")
}

fn from_hexadecimal(text: &str) -> Option<DVec3> {
    let digits = text
        .strip_prefix('#')
        .filter(|digits| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    let [_, channels @ ..] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
    Some(DVec3::from(channels.map(f64::from)) / 255.0)
}

impl<V: Entry> Entry for Keyed<V> {
    fn read(field: &Field, rule: Rule) -> Checked<Self> {
        if field.value.and_then(Value::as_array).is_some_and(|items| items.iter().any(Value::is_table)) {
            let valued = |table: &Field| Ok(Valued { value: V::read(&table.get("value"), rule)? });
            return read_keyframes(field, &["value"], valued).map(Self::Changing);
        }
        V::read(field, rule).map(Self::Steady)
    }

    fn check(&self, key: &Key, rule: Rule) -> Checked {
        match self {
            Self::Steady(value) => value.check(key, rule),
            Self::Changing(list) => {
                check_keyframes(list, key, |table, valued| valued.value.check(&table.join("value"), rule))
            }
        }
    }

    fn kind(rule: Rule) -> Kind {
        let value = Declaration::required("value", "The value at that time.", V::kind(rule));
        Kind::Either(Box::new([V::kind(rule), keyframes_kind(vec![value])]))
    }
}

impl Entry for Keyframes<Offset> {
    /// What a keyframe leaves out is as in the one before.
    fn read(field: &Field, _: Rule) -> Checked<Self> {
        let mut pose = Offset::NONE;
        read_keyframes(field, &names(&Offset::declarations()), |table| pose.read_keys(table).map(|()| pose))
    }

    fn check(&self, key: &Key, _: Rule) -> Checked {
        check_keyframes(self, key, |table, pose| pose.check_keys(table))
    }

    fn kind(_: Rule) -> Kind {
        keyframes_kind(
            Offset::declarations().into_iter().map(|key| Declaration { default: None, ..key }).collect(),
        )
    }
}

/// Reads a list of tables with `time` and the `keys` that `content` reads.
fn read_keyframes<T>(
    list: &Field,
    keys: &[&str],
    mut content: impl FnMut(&Field) -> Checked<T>,
) -> Checked<Keyframes<T>> {
    let known = [&["time"], keys].concat();
    let help = format!("give a list such as `[{{ time = 0, {} = ... }}, {{ time = 1, ... }}]`", keys[0]);
    let tables = list.items().map_err(|problem| problem.help(&help))?;
    if tables.is_empty() {
        return Err(list.key.problem("has no keyframe").help(help));
    }
    let keyframe = |table: &Field| {
        table.expect_keys(&known)?;
        Ok(Keyframe { time: table.get("time").required()?, content: content(table)? })
    };
    tables.iter().map(keyframe).collect::<Checked<_>>().map(Keyframes)
}

/// Checks the times, and has `content` check the rest of each table.
fn check_keyframes<T>(
    keyframes: &Keyframes<T>,
    list: &Key,
    content: impl Fn(&Key, &T) -> Checked,
) -> Checked {
    if keyframes.0.len() > MAX_KEYFRAMES {
        let complaint = format!("has {} keyframes, but the limit is {MAX_KEYFRAMES}", keyframes.0.len());
        return Err(list.problem(complaint).help("keep every tenth, say"));
    }
    let mut previous = 0.0;
    for (index, keyframe) in keyframes.0.iter().enumerate() {
        let (table, time) = (list.join(index), keyframe.time);
        time.check(&table.join("time"), TIME)?;
        if time < previous {
            let message = format!("`{list}` goes back from {} s to {} s", number(previous), number(time));
            let help = "put the keyframes in order; two at the same time make a jump";
            return Err(Problem::at(&table.join("time"), message).help(help));
        }
        previous = time;
        content(&table, &keyframe.content)?;
    }
    Ok(())
}

fn keyframes_kind(mut keys: Vec<Declaration>) -> Kind {
    keys.insert(0, Declaration::required("time", "The time of the keyframe, in s.", Kind::Number(TIME)));
    Kind::List(Box::new(Kind::Table(keys)))
}
