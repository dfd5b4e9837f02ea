// Programs named sbatch, squeue, scontrol, scancel and sacct that play a script, for what one node cannot show.
import { chmodSync, existsSync, readFileSync } from "node:fs";

/** Each call appends a line to `calls`, and then runs the test's own shell text for that command, if any. */
const program = (usual) => `#!/bin/sh
cd "$(dirname "$0")" || exit 9
me=$(basename "$0")
echo "$me $*" >>calls
n=$(grep -c "^$me " calls)
for arg; do case $arg in --job-name=*) name=\${arg#*=};; --array=0-*) last=\${arg#*0-}; last=\${last%\\%*};; esac; done
accept() { for i in $(seq 0 "$last"); do echo "$name $i \${1:-PENDING} $((100 + n)) \${2:-Priority}"; done >>queue; }
refuse() { printf 'sbatch: error: %s\\n' "$@" >&2; exit 1; }
[ -f "$me.sh" ] && . "./$me.sh"
${usual}
`;

const USUAL = {
  sbatch: "accept; echo $((100 + n))",
  squeue: "cat queue",
  scontrol: 'echo "MaxArraySize = 1001"',
  scancel: ": >queue",
  sacct: 'echo "Slurm accounting storage is disabled" >&2; exit 1',
};

export function mockSlurm(box, scripts = {}) {
  for (const [name, usual] of Object.entries(USUAL))
    chmodSync(box.write(`bin/${name}`, program(usual)), 0o755);
  const play = (more) => {
    for (const [name, text] of Object.entries(more)) box.write(`bin/${name}.sh`, text);
  };
  play(scripts);
  box.write("bin/queue", "");
  return {
    path: `${box.path("bin")}:${process.env.PATH}`,
    play,
    calls: (name) =>
      (existsSync(box.path("bin/calls")) ? readFileSync(box.path("bin/calls"), "utf8") : "")
        .split("\n")
        .filter((line) => line.startsWith(`${name} `)),
    setQueue: (change) => box.write("bin/queue", change(box.read("bin/queue"))),
  };
}
