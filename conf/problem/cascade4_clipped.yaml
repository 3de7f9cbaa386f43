# cascade4, where negative hydro power counts as zero.
defaults: [cascade4, _self_]
source: CEC 2011 real-world suite, where negative hydro power counts as zero
conventions:
  negative_power: clipped
