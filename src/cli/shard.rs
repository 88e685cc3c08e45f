//! Sharing a command's frames or cases among the tasks of a cluster.

use clap::Args;

use super::console;
use crate::{Error, Result};

#[derive(Args)]
pub(super) struct ShardOption {
    /// Do only share I of N, counted from 1 [default: this task's in a Slurm job array]
    #[arg(long, value_name = "I/N", value_parser = parse, help_heading = "Cluster")]
    shard: Option<Shard>,
}

/// Items are dealt out in turn, so that shards are alike in a sequence that grows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Shard {
    /// From zero.
    index: usize,
    count: usize,
}

impl Shard {
    const WHOLE: Self = Self { index: 0, count: 1 };

    pub(super) fn has(self, item: usize) -> bool {
        item % self.count == self.index
    }

    pub(super) fn of<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.index).step_by(self.count).collect()
    }
}

fn parse(text: &str) -> std::result::Result<Shard, &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(index, count)| index.trim().parse().ok().zip(count.trim().parse().ok()));
    let shard = numbers.filter(|&(index, count): &(usize, usize)| (1..=count).contains(&index));
    shard
        .map(|(index, count)| Shard { index: index - 1, count })
        .ok_or("give I/N with I from 1 to N, such as 2/8")
}

impl ShardOption {
    pub(super) fn is_given(&self) -> bool {
        self.shard.is_some()
    }

    /// `indivisible` names something asked for that needs all frames in one process.
    pub(super) fn resolve(&self, indivisible: Option<&str>) -> Result<Shard> {
        let variable =
            |name: &str| std::env::var(format!("SLURM_ARRAY_TASK_{name}")).ok()?.trim().parse().ok();
        match (self.shard, indivisible) {
            (Some(shard), Some(what)) if shard != Shard::WHOLE => {
                Err(Error::input(format!("{what} needs all frames, so it cannot go with --shard")))
            }
            (Some(shard), _) => Ok(shard),
            (None, Some(_)) => Ok(Shard::WHOLE),
            (None, None) => {
                let shard = of_job_array(variable)?;
                if shard != Shard::WHOLE {
                    console::tell(&format!(
                        "note: this task of the job array does share {}/{}; for all, give --shard 1/1",
                        shard.index + 1,
                        shard.count
                    ));
                }
                Ok(shard)
            }
        }
    }
}

fn of_job_array(variable: impl Fn(&str) -> Option<usize>) -> Result<Shard> {
    let [Some(id), Some(first), Some(last), Some(count)] = ["ID", "MIN", "MAX", "COUNT"].map(&variable)
    else {
        return Ok(Shard::WHOLE);
    };
    let step = variable("STEP").unwrap_or(1).max(1);
    if (first..=last).contains(&id) && Some((last - first) / step) == count.checked_sub(1) {
        Ok(Shard { index: (id - first) / step, count })
    } else {
        Err(Error::input(
            "the job array's tasks are not evenly numbered, so this one's share is unknown\n  help: give --shard I/N",
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_array_gives_each_task_its_share() {
        let of = |values: [usize; 5]| {
            of_job_array(|name| {
                Some(values[["ID", "MIN", "MAX", "COUNT", "STEP"].iter().position(|own| *own == name)?])
            })
            .ok()
        };
        assert_eq!(of([0, 0, 3, 4, 1]), parse("1/4").ok());
        assert_eq!(of([7, 1, 7, 3, 3]), parse("3/3").ok());
        assert_eq!(of([5, 1, 9, 3, 1]), None);
        assert_eq!(of_job_array(|_| None).ok(), Some(Shard::WHOLE));
        assert!(["0/2", "3/2", "1", "1/0", "-1/2", "a/b"].iter().all(|text| parse(text).is_err()));
    }
}
