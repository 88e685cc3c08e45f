//! Better advice for the mistakes that people make most, in place of the general advice that reading a key gives.

use super::values::up_and_gravity;
use crate::scene::data::{Geometry, Scene, Up};
use crate::scene::declare::{Field, Kind, Table, names};
use crate::scene::problem::Problem;

const FORCE_EXAMPLE: &str = "`force = { solid = 0, direction = [0, 1, 0] }`";

/// `problem` was found in reading the scene `root`.
pub(super) fn with_hint(problem: Problem, root: &Field) -> Problem {
    let field = root.at(&problem.key);
    let path: Vec<_> = field.key.0.iter().map(String::as_str).collect();
    let up = || up_and_gravity(root).map_or(Up::Y, |(up, _)| up);
    let height = || format!("`height = [{}]`", up().level_names().join(", "));
    let help = match path[..] {
        [ref table @ .., name] if problem.is_unknown_key() => match home_of(name, table, root) {
            Some(home) => {
                format!("`{name}` belongs {home}; the keys here are `{}`", problem.choices.join("`, `"))
            }
            None => return problem,
        },
        _ if problem.blames_name => return problem,
        ["solver", "viscosity"] if field.required::<f64>().is_ok() => {
            let help =
                "it is `auto`, `explicit` or `implicit`; a `viscosity` in m^2/s belongs under `[liquid]`";
            return field.key.problem("cannot be a number").help(help);
        }
        ["spray"] => {
            "`[spray]` alone turns spray on; leave it out, or set `spray.amount` to 0, for none".into()
        }
        ["surface", "waves"] => "`waves = {}` turns waves on; leave it out for none".into(),
        ["probe", _] if field.names().is_ok() => {
            format!("add `pressure = [x, y, z]`, {} or {FORCE_EXAMPLE}", height())
        }
        ["probe", _, "height"] => format!("with {} up, write {} for a vertical line", up().name(), height()),
        ["probe", _, "force", ..] => {
            format!("write {FORCE_EXAMPLE} for the force along y on the first `[[solid]]`")
        }
        _ => return problem,
    };
    problem.help(help)
}

/// Where someone who wrote `name` into the table at `path` is likely to have meant it. That another table happens to
/// have a key of that name is not enough: a solid's `speed` is not an emitter's.
fn home_of(name: &str, path: &[&str], root: &Field) -> Option<String> {
    let (top, shapes) = (Scene::declarations(), Geometry::declarations());
    let has_name = |kind: &Kind| matches!(kind, Kind::Table(keys) if names(keys).contains(&name));
    let sections = Vec::from_iter(top.iter().filter(|key| has_name(&key.kind)).map(|key| key.name));
    let lists = top.iter().filter(|key| matches!(&key.kind, Kind::List(item) if has_name(item)));
    let lists = Vec::from_iter(lists.map(|key| key.name));

    let at_the_top = names(&top).contains(&name).then(|| "at the top, before the first table".to_owned());
    let in_a_section = sections.first().map(|section| format!("under `[{section}]`"));
    let in_a_list = (!lists.is_empty()).then(|| format!("under `[[{}]]`", lists.join("]]` or `[[")));
    match *path {
        // A heading has been left out, or the key has been written below the wrong one.
        [] if name != "name" => in_a_section.or(in_a_list),
        [_] if names(&shapes).contains(&name) => in_a_list,
        [_] => at_the_top.or(in_a_section),
        [list, index] => {
            let table = root.at(&root.key.join(list).join(index));
            let own_shape =
                shapes.iter().find(|shape| has_name(&shape.kind) && table.get(shape.name).is_present());
            match (own_shape, list, name) {
                (Some(shape), ..) => Some(format!("inside `{} = {{ ... }}`", shape.name)),
                (_, "fill" | "emitter", _) if sections.contains(&"liquid") => in_a_section,
                (_, "fill", "container") | (_, "solid", "particles") => in_a_list,
                _ => at_the_top,
            }
        }
        [list, _, inner] => lists.contains(&list).then(|| format!("beside `{inner}`, not inside it")),
        _ => None,
    }
}
