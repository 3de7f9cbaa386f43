# cascade4 with valve points.
defaults: [cascade4, _self_]
source: CEC 2011 real-world suite, with valve points
conventions:
  valve_points: rectified
