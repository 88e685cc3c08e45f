//! `--shard`, and job arrays.

use super::desk::{Desk, expect};

#[test]
fn shards_share_a_folder_and_together_give_the_unsharded_files() {
    let desk = Desk::new();
    desk.run("run tank.toml --out run --fps 40", 0);
    for command in ["mesh run", "render run --size 48x32 --style particles"] {
        let [whole, shared] = ["whole", "shared"].map(|kind| format!("{}-{kind}", &command[..4]));
        desk.run(&format!("{command} --out {whole}"), 0);
        desk.run(&format!("{command} --out {shared} --shard 2/3"), 0);
        assert_eq!(desk.files(&shared).len(), 2);
        for task in ["4", "6"] {
            let mut in_array = desk.command(&format!("{command} --out {shared}"));
            in_array.envs(
                [("ID", task), ("MIN", "4"), ("MAX", "6"), ("COUNT", "3")]
                    .map(|(name, value)| (format!("SLURM_ARRAY_TASK_{name}"), value)),
            );
            assert!(expect(in_array, 0).err.contains("job array"));
        }
        assert_eq!(desk.files(&shared), desk.files(&whole));
        assert!(desk.files(&whole).iter().all(|name| desk.bytes(&format!("{whole}/{name}")) == desk.bytes(&format!("{shared}/{name}"))));
        assert!(desk.run(&format!("{command} --out {shared} --shard 9/9"), 0).out.contains("0 of 0"));
    }
    assert!(desk.run("render run --write video --shard 1/2", 2).err.contains("all frames"));
    assert!(desk.run("mesh run --track --shard 1/2", 2).err.contains("all frames"));
}

#[test]
fn the_last_shard_of_a_sweep_leaves_the_whole_report() {
    let desk = Desk::new();
    let sweep = "bench --suite tension --tests drop --particles 216 --duration 0.1 --style particles --size 32x24 \
                 --solvers iisph --models akinci,mesh --levels 1";
    for rest in ["--out whole", "--out shared --shard 2/2", "--out shared --shard 1/2"] {
        desk.run(&format!("{sweep} {rest}"), 0);
    }
    assert_eq!(desk.files("whole/cases"), desk.files("shared/cases"));
    assert!(
        ["frames.csv", "aggregates.csv"]
            .iter()
            .all(|name| desk.bytes(&format!("whole/{name}")) == desk.bytes(&format!("shared/{name}")))
    );
    assert!(
        desk.json("shared/results.json")["aggregates"][1]["tension_force"]["mean"].as_f64().unwrap() > 0.0
    );
}
