"""The formulas again, one point at a time and straight from their equations, sharing no code with the plugins."""

from math import asin, exp, inf, sin, sqrt

G = 9.80665
K1_ROWS = {
    0.2: (0.46, 15.85, 124.06, -380.04),
    0.4: (0.21, 28.20, -53.17, 87.97),
    0.6: (1.10, -5.55, 167.76, -417.72),
    0.8: (0.82, 6.11, 16.90, -70.86),
    1.0: (1, 0, 0, 0),
}


def held(value, low, high):
    return min(max(value, low), high)


def huuska_k1(S, t):
    s, t = held(S, 0.03, 0.25), max(t, 0.2)
    fit = {row: sum(a * s**power for power, a in enumerate(terms)) for row, terms in K1_ROWS.items()}
    below = max(row for row in fit if row <= t)
    above = min(row for row in fit if row >= t)
    return max(fit[below] + (fit[above] - fit[below]) * (t - below) / 0.2, 1)


def ankudinov(L, B, T, Cb, h, F, S, t, twin, bulb, transom):
    """Bow and stern, on even keel."""
    Kps, Kpt = (0.13, 0.20) if twin else (0.15, 0.15)
    Phu = 1.7 * Cb * B * T / L**2 + 0.004 * Cb**2
    Pf = F ** (1.8 + 0.4 * F)
    Sh = Cb * S * T / h * t
    Pch1 = 1 + 10 * Sh - 1.5 * (1 + Sh) * sqrt(Sh)
    Sm = (1 + Kps) * Phu * Pf * (1 + 0.35 / (h / T) ** 2) * Pch1
    Ktr = Cb ** (2 + 0.8 * Pch1 / Cb) - (0.15 * Kps + Kpt) - (0.1 * bulb + 0.04 * transom)
    Tr = -1.7 * Phu * Pf * (1 - exp(2.5 * (1 - h / T) / F)) * Ktr * max(1 - 5 * Sh, 0)
    return L * (Sm - Tr / 2), L * (Sm + Tr / 2)


def greatest_squats(L, B, T, Cb, h, Vk, W=inf, n=0, hT=0, twin=False, bulb=True, transom=True):
    V = Vk * 1852 / 3600
    F, Ac, t = V / sqrt(G * h), W * h + n * h * h, min(hT / h, 1)
    S = 0.98 * B * T / Ac
    Sb, w = max(S, 0.98 * T / (8 * h)), Ac / (h * B)
    f = Cb * B * T / L * F**2 / sqrt(1 - F**2)
    s1 = S / huuska_k1(S, t)
    hm = h if inf == W else Ac / (W + 2 * n * h)
    Ku, Kc = 0.58 * (h / T * L / B) ** 0.125, (2 * sin(asin(1 - S) / 3)) ** 1.5
    x = V / ((Ku * (1 - t) + Kc * t) * sqrt(G * (h - t * (h - hm))))
    romisch = 8 * x**2 * ((x - 0.5) ** 4 + 0.0625) * 0.155 * sqrt(h / T) * T
    soukhomel = 12.96 * 0.0143 * (L / B) ** -1.11 * V**2 * (sqrt(T / h) if h / T >= 1.4 else 1)
    return {
        "barrass-1981": Cb * (Sb / (1 - Sb)) ** (2 / 3) * Vk**2.08 / 30,
        "barrass-blockage": Cb * Sb**0.81 * Vk**2.08 / 20,
        "barrass-2004": held(5.74 * S**0.76, 1, 2) * Cb * Vk**2 / 100,
        "barrass-river": held(6 / (w * h / T) + 0.4, 1, 2) * Cb * Vk**2 / 100,
        "icorels": 2.4 * f,
        "icorels-fma": (1.7 if Cb < 0.7 else 2.0 if Cb < 0.8 else 2.4) * f,
        "icorels-full-form": 1.75 * f,
        "huuska-guliev": 2.4 * f * (7.45 * s1 + 0.76 if s1 > 0.03 else 1),
        "eryuzlu-1994": 0.298
        * h**2
        / T
        * (V / sqrt(G * T)) ** 2.289
        * (h / T) ** -2.972
        * (3.1 / sqrt(W / B) if W / B < 9.61 else 1),
        "yoshimura": ((0.7 + 1.5 * T / h) * Cb * B / L + 15 * T / h * (Cb * B / L) ** 3) * (V / (1 - S)) ** 2 / G,
        "romisch": romisch * max(1, (10 * Cb * B / L) ** 2),
        "ankudinov": max(ankudinov(L, B, T, Cb, h, F, S, t, twin, bulb, transom)),
        "millward-1990": 0.01 * L * (15 * Cb * B / L - 0.55) * F**2 / (1 - 0.9 * F),
        "millward-1992": 0.01 * L * (61.7 * Cb * T / L - 0.6) * F**2 / sqrt(1 - F**2),
        "norrbin": Cb / 15 * B / L * T / h * Vk**2,
        "hooft": 1.96 * f,
        "soukhomel-zass": soukhomel * (1.5 if L / B < 5 else 1.25 if L / B < 7 else 1.1),
    }
