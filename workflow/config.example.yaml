# Each entry under `build` is an option of `phyloepi build`; `true` gives a flag, and a list repeats the option.
build:
  samples: samples.tsv
  tree: lineage.nwk
  genome: mm9
  out: blood
  paper-only: false
  # features: [enhancers.bed, peaks]

# The most jobs in a stage, and the threads of the two steps that are not divided.
max_jobs: 200
threads: 8
