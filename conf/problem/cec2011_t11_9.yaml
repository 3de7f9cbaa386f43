# cec2011_t11_8 with a penalty on the depth of a discharge inside a prohibited zone.
defaults: [cec2011_t11_8, _self_]
source: CEC 2011 real-world suite, problem T11.9
conventions:
  prohibited_zones: true
black_box: {prohibited_zone: 1.0e+5}
reference:
  value: 922365.320419
  bound: 922365.3193
  proven: true
  data: hfcdc14aea3667fb
