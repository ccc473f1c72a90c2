= New results

The papers leave some questions open, and a working model can be asked them. Each answer holds for
the workload and the hardware model of its chapter, and has no published number to be checked against.

#for study in ("netflix", "prefetch", "cdn", "flash", "gic") { include study + "-new.typ" }
