# cascade4, where negative hydro power counts as zero.
defaults: [cascade4, _self_]
source: CEC 2011 real-world suite, where negative hydro power counts as zero
conventions:
  negative_power: clipped
reference:
  value: 922319.742279
  bound: 922319.7395
  proven: true
  data: ha9c7d9b596c47cd
