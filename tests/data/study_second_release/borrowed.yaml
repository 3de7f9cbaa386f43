_target_: borrowed.search
particles: 10
pull: 0.3
