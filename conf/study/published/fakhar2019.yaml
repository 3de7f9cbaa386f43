# Figures of Fakhar et al. (2019), Applied Sciences 9(12), 2440, as printed, misprints included.
# They are text so that they keep their digits, and nothing is computed from them.
cases:
  case1:
    tables: {summary: 2, t_test: 3, schedule: 4}
    difference: [apso, iapso]
    # min, mean, max, sd, acceptable, iterations, seconds
    summary:
      apso: 269642.4001 269642.5318 269643.2336 6.2557539 4 7 0.462
      iapso: 269642.4000 269642.4752 269642.402 0.0088976 97 8 0.506
    # Levene F, Sig., t, pooled df, Welch df, Sig., difference, std. error, both intervals
    t_tests:
      "100": 62.424 .000 5.333 198 99.00 .000 3.3361210 0.6255760 2.1024741 4.5697679 2.0948425 4.5773995
      "200": 89.787 .000 -5.768 398 200.638 .000 -1.086 0.1883 -1.4564 -0.7159 -1.4575 -0.718
    volumes: 5999.95 2799.819 800 3200 5600 8000
    cost: "269642.4"
    conclusion: improved
  case2:
    tables: {summary: 6, t_test: 7, schedule: 8}
    difference: [apso, iapso]
    summary:
      apso: 727870.00 728422.7 730103.3 413.35 15 6 1.035
      iapso: 727855.8 728539.4 732386.8 539.34 15 7 1.227
    t_tests:
      "100": 4.674 .032 -1.133 198 185.468 .259 -76.9991850 67.9525842 -211.0028687 57.0044987 -211.0585712 57.0602012
      "200": 14.501 .000 1.605 398 367.693 .109 77.2827 48.1474 -17.3722 171.93 -17.3960 171.9615
    volumes: 97527.06 83222.43 85781.40 60884.22 67770.92 60000
    cost: "727855.8"
    conclusion: no_difference
  case3:
    tables: {summary: 9, t_test: 10, schedule: 11}
    difference: [iapso, apso]
    summary:
      apso: 265200.2082 265433.4813 265781.3508 174.6004 53 7 0.5
      iapso: 265200.2082 265459.0192 269539.6085 454.7182 59 7 0.6
    t_tests:
      "100": 1.672 .198 0.524 198 127.571 .601 25.53785 48.70872 -70.51659 121.59230 -70.84376 121.91947
    volumes: 5542.813 2666.47 800 3200 5600 8000
    cost: "265200.2"
    conclusion: no_difference
  case4:
    tables: {summary: 15, t_test: 13, schedule: 14}
    difference: [iapso, apso]
    summary:
      apso: 72662.81 72684.09 72708.60 10.62 72 50 0.512
      iapso: 72658.09 72682.82 22717.87 10.44 80 50 0.506
    t_tests:
      "100": 0.158 .691 -0.853 198 199.946 .395 -1.27093 1.48974 -4.20872 1.66686 -4.20872 1.66686
    volumes: 17995.58 12973.58 12015.06 12897.18 15158.53 12000
    cost: "72658.09"
    conclusion: no_difference
# Table 17: successes of 20, mean, sd
functions:
  michalewicz: 15 -1.6932 0.31429
  rosenbrock: 15 0.09987 0.3389
  dejong: 20 0.000315 0.00055
  eggcrate: 12 3.989945 5.0615
