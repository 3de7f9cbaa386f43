objective: pareto
hours: 1
load: [10]
thermal:
  gas: {a: 0, b: 0, c: 1, p_min: 0, p_max: 10, emission: {gamma: 0}}
  coal: {a: 0, b: 0, c: 0, p_min: 0, p_max: 10, emission: {gamma: 1}}
front_size: 5
