//! The recipes of docs/clusters.md, on a real Slurm cluster and with GNU parallel.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::program::{Desk, PAPER, blocks, ends_with, in_project, wait_until};

struct Cluster(Desk);

impl Cluster {
    fn start() -> Self {
        let cluster = Self(Desk::new());
        // munge refuses a socket that other users cannot reach.
        std::fs::set_permissions(cluster.0.path(""), std::fs::Permissions::from_mode(0o755)).unwrap();
        ends_with(0, &mut cluster.control("start"));
        cluster
    }

    fn control(&self, action: &str) -> Command {
        let mut command = Command::new("bash");
        command.arg(in_project("tests/external/one-node-slurm")).arg(action).arg(self.0.path("slurm"));
        command
    }

    fn shell(&self, script: &str) -> String {
        ends_with(0, self.0.shell(script).env("SLURM_CONF", self.0.path("slurm/slurm.conf"))).0.trim().into()
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        let _ = self.control("stop").output();
    }
}

fn recipe(with: &str) -> String {
    blocks("docs/clusters.md", "sh").into_iter().find(|block| block.contains(with)).unwrap()
}

#[test]
#[ignore = "needs Slurm and root"]
fn slurm_runs_an_array_and_resumes_a_cancelled_task() {
    let cluster = Cluster::start();
    let desk = &cluster.0;
    let out = "it's \"my\" $HOME; codes";
    let quoted = shlex::try_quote(out).unwrap();
    // The high level keeps a task busy for long enough to be cancelled.
    let job = format!("{PAPER} --range 20000000..20600000 --shard-rows 5000 --level 19 --out {quoted}");
    desk.write("array.sh", desk.ok(&format!("slurm {job} --tasks 3")));

    let id = cluster.shell("sbatch --parsable array.sh");
    wait_until(|| desk.path(out).join("part-000001.csv.zst").exists());
    cluster.shell(&format!("scancel {id}_2; while [[ $(squeue -h) ]]; do sleep 0.3; done"));
    assert!(cluster.shell(&format!("cat constacyclic-{id}_2.log")).contains("To resume"));
    let message = desk.fails(1, &format!("verify {quoted}"), &["part-000118.csv.zst: missing"]);
    assert!(!message.contains("part-000117") && !message.contains("part-000119"));

    cluster.shell("sbatch --wait --array=2 array.sh");
    assert!(desk.ok(&format!("verify {quoted}")).contains("600,000 codes in 120 shards"));
    assert_eq!(desk.names(out).len(), 1 + 120);

    desk.copy(&in_project("jobs"), "jobs");
    assert!(cluster.shell(&recipe("sbatch --wait job.sh")).contains("complete and undamaged"));
    cluster.shell(&recipe("--array=2,4"));
    cluster.shell(&recipe("constacyclic best"));
    assert!(
        std::fs::read_to_string(desk.path("best.csv")).unwrap() == desk.ok("best --modulus 4 --length 20 --gamma -1")
    );
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_runs_the_parts() {
    let desk = Desk::new();
    desk.copy(&in_project("jobs"), "jobs");
    assert!(ends_with(0, &mut desk.shell(&recipe("parallel"))).0.contains("complete and undamaged"));
}
