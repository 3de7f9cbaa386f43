# cascade4 with prohibited discharge zones.
defaults: [cascade4, _self_]
source: CEC 2011 real-world suite, with prohibited discharge zones
conventions:
  prohibited_zones: true
reference:
  value: 926536.13105
  bound: 926536.1272
  proven: true
  data: h55ca08abe29965d
