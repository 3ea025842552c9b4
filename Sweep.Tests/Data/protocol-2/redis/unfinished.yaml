{problem: example1, alpha: [0.3, 0.6], sigma: 0.5, N: [4, 40000], M: 4000, reduction: off}
