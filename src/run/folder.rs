//! A run's folder, and keeping the files of an earlier run safe.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::Path;
use std::time::SystemTime;

use crate::io::run::{
    self, ANIMATION, BODIES, CHECKPOINT, IMAGES, METRICS, PROBES, SCENE, SPRAY, SPRAY_SERIES, SUMMARY, VIDEO,
    VIDEO_PIECES,
};
use crate::io::{particles, whole};
use crate::{Error, Result, Scene};

/// Fails if a run into `folder` would replace something that it may not. Changes nothing. If the file of the `scene` is
/// not known, it may be the one in the folder.
pub(super) fn check(folder: &Path, scene: Option<&Path>, force: bool) -> Result<()> {
    let stored = folder.join(SCENE);
    let scene = scene.unwrap_or(&stored);
    if is_hand_written_input(&stored, scene) {
        return Err(Error::input(format!(
            "the run would replace its own scene, `{}`\n  help: choose another folder with --out",
            scene.display()
        )));
    }
    match files_of_a_run(folder)?.first() {
        Some(file) if !force => Err(Error::input(format!(
            "`{}` holds files of an earlier run, such as `{file}`\n  \
             help: carry it on with --resume, replace them with --force, or choose another folder with --out",
            folder.display()
        ))),
        _ => Ok(()),
    }
}

/// Fails if a run into `folder` would remove a mesh or a particle file that `scene` reads.
pub(super) fn check_inputs(folder: &Path, scene: &Scene) -> Result<()> {
    let Ok(resolved) = folder.canonicalize() else { return Ok(()) };
    let doomed: Vec<_> = files_of_a_run(folder)?.into_iter().map(|name| resolved.join(name)).collect();
    let mut inputs = scene.shapes().filter_map(|shape| shape.file()?.canonicalize().ok());
    inputs.find(|input| doomed.contains(input)).map_or(Ok(()), |input| {
        let help = "choose another folder with --out";
        Err(Error::input(format!(
            "the run would replace `{}`, which its scene reads\n  help: {help}",
            input.display()
        )))
    })
}

/// Makes the folder, and removes from it the files of an earlier run and nothing else.
pub(super) fn clear(folder: &Path) -> Result<()> {
    whole::make_folder(folder)?;
    let mut names = files_of_a_run(folder)?;
    // A checkpoint must never outlast the files that it counts on.
    names.sort_by_key(|name| name != CHECKPOINT);
    names.into_iter().try_for_each(|name| {
        let path = folder.join(&name);
        let removed = if name == VIDEO_PIECES { fs::remove_dir_all(&path) } else { fs::remove_file(&path) };
        removed.map_err(|error| Error::output(format!("cannot remove `{}`: {error}", path.display())))
    })
}

/// Waits until the run's files that have changed since `time` are on the disk, as far as the system allows.
pub(super) fn flush(folder: &Path, time: SystemTime) {
    for path in files_of_a_run(folder).unwrap_or_default().into_iter().map(|name| folder.join(name)) {
        if path.metadata().and_then(|file| file.modified()).is_ok_and(|modified| modified >= time) {
            // This guards against a power cut only. A disk that fails shows when the checkpoint is written.
            let _ = File::options().write(true).open(path).and_then(|file| file.sync_all());
        }
    }
}

/// Whether an earlier run has completed any file in `folder`.
pub(super) fn has_results(folder: &Path) -> Result<bool> {
    Ok(files_of_a_run(folder)?.iter().any(|name| !name.starts_with('.')))
}

/// Keeps other runs out of `folder` for as long as the result is held, if it exists and the system can lock it.
pub(super) fn lock(folder: &Path) -> Result<Option<File>> {
    let Ok(handle) = File::open(folder) else { return Ok(None) };
    match handle.try_lock() {
        Err(TryLockError::WouldBlock) => Err(Error::input(format!(
            "another run is writing to `{}`\n  help: stop it, or choose another folder with --out",
            folder.display()
        ))),
        locked => Ok(locked.ok().map(|()| handle)),
    }
}

/// In alphabetical order.
fn files_of_a_run(folder: &Path) -> Result<Vec<String>> {
    let entries = match fs::read_dir(folder) {
        Ok(entries) => entries,
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        Err(error) => {
            return Err(Error::input(format!("cannot use `{}` as a folder: {error}", folder.display())));
        }
    };
    let is_ours = |name: &String| {
        let name = whole::intended_name(name).unwrap_or(name);
        [SCENE, SUMMARY, METRICS, PROBES, BODIES, SPRAY_SERIES, ANIMATION, VIDEO, VIDEO_PIECES, CHECKPOINT]
            .contains(&name)
            || particles::Format::ALL.map(run::series).iter().any(|series| series == name)
            || run::particle_frame(name).is_some()
            || super::solids::is_file_name(name)
            || [IMAGES, SPRAY, run::SURFACES].iter().any(|kind| kind.frame_of(name).is_some())
    };
    let mut names: Vec<_> =
        entries.flatten().flat_map(|entry| entry.file_name().into_string()).filter(is_ours).collect();
    names.sort();
    Ok(names)
}

/// Whether `stored` is the very file that the scene comes from, and not just as an earlier run wrote it.
fn is_hand_written_input(stored: &Path, scene: &Path) -> bool {
    let is_input = matches!((stored.canonicalize(), scene.canonicalize()), (Ok(a), Ok(b)) if a == b);
    // An earlier release wrote fewer keys. Nothing is lost as long as each line would be written again.
    let is_as_written = |text: String| {
        let written = Scene::from_toml(&text).map(|scene| scene.to_toml()).unwrap_or_default();
        let mut written = written.lines();
        text.starts_with("version = ") && text.lines().all(|line| written.any(|own| own == line))
    };
    is_input && !fs::read_to_string(stored).is_ok_and(is_as_written)
}
