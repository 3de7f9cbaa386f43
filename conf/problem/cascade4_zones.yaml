# cascade4 with prohibited discharge zones.
defaults: [cascade4, _self_]
source: CEC 2011 real-world suite, with prohibited discharge zones
conventions:
  prohibited_zones: true
