"""The figures that the optimiser is measured against."""

# Deviation by pull-outs, from a long offline search.
KNOWN_PLANS = {
    ("line4-a", "short-turn"): {29: 600, 28: 1800, 27: 3040, 25: 5584},
    ("line4-a", "full-length"): {34: 15_000, 32: 16_034},
    ("line4-b", "short-turn"): {68: 0, 67: 20, 66: 148, 65: 804, 64: 1544, 61: 3510, 57: 5680},
    ("line4-b", "full-length"): {86: 57_600, 84: 57_674, 80: 58_634},
    ("line4-day", "short-turn"): {87: 0, 86: 128, 84: 644, 83: 1260, 79: 4280, 75: 7368},
    ("line4-day", "full-length"): {108: 115_200, 106: 115_274},
    ("purple-day", "short-turn"): {54: 880, 53: 1360, 51: 2918, 50: 3994},
    ("purple-day", "full-length"): {70: 54_960},
}

# The paper's Table 6, on CPLEX: seconds and gap for case A, by w1.
TABLE_6 = {0.1: (1.76, 0.0), 0.3: (1.55, 0.0058), 0.5: (1.31, 0.0203), 0.7: (1.29, 0.0041), 0.9: (1.25, 0.0)}
