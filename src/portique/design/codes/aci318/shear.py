"""ACI 318-19 22.5 and 22.7: shear and torsion in members of normal-weight concrete with no prestress."""

import numpy as np

from portique.design.check import Check, Numbers, ratio
from portique.design.codes.aci318.materials import PHI_SHEAR, STANDARD, Printing, root
from portique.design.codes.protocol import TorsionSteel, Web
from portique.design.codes.truss import Truss, Twist, solid_modulus, tube
from portique.design.codes.working import MPA, Limit, Working, given, limit
from portique.model.arrays import Flags, Floats

MOST_LINK_STRENGTH = 420 * MPA  # Table 20.2.2.4(a), in shear and in torsion


def v_c(web: Web, printing: Printing, linked: bool | Flags) -> Limit:
    """Table 22.5.5.1: with the minimum links the greater of (a) and (b), and otherwise (c)."""
    b_d, strength = web.width * web.depth, root(web.fc, printing.greatest_root)
    rho, size_effect = web.tension_steel / b_d, np.minimum(1, np.sqrt(2 / (1 + web.depth / (10 * printing.inch))))
    by_steel = printing.steel_ratio_shear * np.cbrt(rho)
    factor = np.where(linked, np.maximum(printing.concrete_shear, by_steel), size_effect * by_steel)
    axial = np.minimum(-web.axial / (6 * web.gross_area), 0.05 * web.fc)
    with_links = f"max({printing.concrete_shear:.3g}, {printing.steel_ratio_shear:.3g} ρ_w^(1/3))"
    without = f"{printing.steel_ratio_shear:.3g} λ_s ρ_w^(1/3)"
    text = with_links if np.all(linked) else without
    remark = ""
    if np.any(linked) and not np.all(linked):
        text, remark = "k", ", and the table's factor for the links that are there"
    factors = {"λ_s": size_effect, "k": factor}
    return limit(
        (factor * strength + axial).clip(0, printing.most_concrete_shear * strength) * b_d,
        f"{STANDARD} 22.5.5.1",
        f"V_c = ({text} √f'_c + N_u / (6 A_g)) b_w d [in MPa, with compression positive{remark}]",
        ratio={"φ": PHI_SHEAR, **{symbol: each for symbol, each in factors.items() if symbol in text}},
        percent={"ρ_w": rho},
        stress={"f'_c": web.fc},
        force={"N_u": -web.axial},
        steel_area={"A_g": web.gross_area},
        size={"b_w": web.width, "d": web.depth},
    )


def without_links(web: Web, printing: Printing) -> tuple[Floats, Check]:
    concrete, working = v_c(web, printing, False)
    working, design = working._replace(formula=f"V_u ≤ φ V_c; {working.formula}"), np.asarray(PHI_SHEAR * concrete)
    forces = {"V_u": web.shear, "V_c": concrete}
    return design, working.rating("Shear without links", ratio(web.shear, design), force=forces)


def least_links(web: Web, fy: float, printing: Printing) -> Limit:
    """9.6.3.4, and the same in torsion. They are given throughout a beam."""
    f_yt, floor = min(fy, MOST_LINK_STRENGTH), printing.least_link_stress
    return limit(
        max(printing.least_links * root(web.fc), floor) * web.width / f_yt,
        f"{STANDARD} 9.6.3.4",
        f"A_v/s ≥ A_v,min/s = max({printing.least_links:.2g} √f'_c, {floor / MPA:.3g} MPa) b_w / f_yt [in MPa]",
        stress={"f'_c": web.fc, "f_yt": f_yt},
        size={"b_w": web.width},
    )


def truss(web: Web, fy: float, printing: Printing) -> Truss:
    f_yt, concrete = min(fy, MOST_LINK_STRENGTH), v_c(web, printing, True).value
    most = _most_in_links(web, printing)
    ceiling = np.asarray(PHI_SHEAR * (concrete + most))
    twist = _twist(web, f_yt, ceiling, printing)
    close = np.where(web.shear / PHI_SHEAR - concrete > most / 2, 0.5, 1.0)
    ring, far = tube(web, web.link_inset).perimeter, 24 * printing.inch
    along = np.minimum(web.depth / 2, far) * close
    along = np.where(twist.steel.matters, np.minimum(along, min(ring / 8, far / 2)), along)
    across, halved = np.minimum(web.depth, far) * close, "halved under heavy shear"
    # The corner bar's diameter, from how far its axis is inside that of the lightest link.
    bar = 2 * (web.bar_inset - web.link_inset) - 0.0095
    return Truss(
        PHI_SHEAR * concrete,
        PHI_SHEAR * f_yt * web.depth,
        ceiling,
        max(float(web.depth.max()), 12 * bar),  # 9.7.3.3
        least_links(web, fy, printing),
        limit(
            along,
            f"{STANDARD} 9.7.6.2.2" + ", 9.7.6.3.3" * bool(twist.steel.matters.any()),
            f"s ≤ s_max ≤ min(d / 2, {far * 1e3:.0f} mm) [{halved}, and in torsion at most an eighth of the link]",
            size={"s_max": along, "d": web.depth},
        ),
        limit(
            across,
            f"{STANDARD} 9.7.6.2.2",
            f"s_t ≤ s_max ≤ min(d, {far * 1e3:.0f} mm) [{halved}]",
            size={"s_max": across, "d": web.depth},
        ),
        twist,
    )


def resistance(web: Web, area_per_metre: Floats, fy: float, printing: Printing) -> tuple[Floats, list[Check]]:
    f_yt = min(fy, MOST_LINK_STRENGTH)
    concrete, of_concrete = v_c(web, printing, area_per_metre >= least_links(web, fy, printing).value * (1 - 1e-9))
    links = area_per_metre * f_yt * web.depth
    carried, ceiling = PHI_SHEAR * (concrete + links), PHI_SHEAR * (concrete + _most_in_links(web, printing))
    formula = f"V_u ≤ φV_n = φ (V_c + V_s); V_s = (A_v/s) f_yt d; {of_concrete.formula}"
    tie = Working(f"{STANDARD} 22.5.1.1, 22.5.5.1", formula, of_concrete.values).rating(
        "Shear in the links",
        ratio(web.shear, carried),
        force={"V_u": web.shear, "φV_n": carried, "V_c": concrete, "V_s": links},
        steel_per_length={"A_v/s": area_per_metre},
        stress={"f_yt": f_yt},
    )
    formula = f"V_u ≤ V_max = φ (V_c + {printing.link_shear:.3g} √f'_c b_w d) [in MPa]"
    strut = Working(f"{STANDARD} 22.5.1.2", formula, given(ratio={"φ": PHI_SHEAR}, stress={"f'_c": web.fc})).rating(
        "Crushing of the web",
        ratio(web.shear, ceiling),
        force={"V_u": web.shear, "V_max": ceiling, "V_c": concrete},
        size={"b_w": web.width, "d": web.depth},
    )
    return np.minimum(carried, ceiling), [tie, strut]


def _most_in_links(web: Web, printing: Printing) -> Numbers:
    return printing.link_shear * root(web.fc) * web.width * web.depth


def threshold(web: Web, printing: Printing) -> Numbers:
    """φ T_th, Table 22.7.4.1(a)"""
    strength = root(web.fc, printing.greatest_root)
    axial = np.sqrt(np.maximum(1 - web.axial / (web.gross_area * printing.link_shear / 2 * strength), 0))
    return np.asarray(PHI_SHEAR * printing.threshold * strength * solid_modulus(web) * axial)


def _twist(web: Web, f_yt: float, ceiling: Floats, printing: Printing) -> Twist:
    """With struts at 45°."""
    (a_oh, p_h), t_u, ignored = tube(web, web.link_inset), web.torsion * np.ones_like(ceiling), threshold(web, printing)
    matters, a_o, b_d = t_u > ignored, 0.85 * a_oh, web.width * web.depth
    leg = matters * t_u / (PHI_SHEAR * 2 * a_o * f_yt)
    for_cracking = printing.most_concrete_shear * root(web.fc) * web.width * web.overall / f_yt
    least = matters * (for_cracking - np.maximum(leg, printing.least_link_stress / 2 * web.width / f_yt) * p_h)
    stress = np.hypot(web.shear / b_d, t_u * p_h / (1.7 * a_oh**2))
    crushing = limit(
        matters * ratio(stress, ceiling / b_d),
        f"{STANDARD} 22.7.7.1",
        "√((V_u / (b_w d))² + (T_u p_h / (1.7 A_oh²))²) ≤ V_max / (b_w d)",
        force={"V_u": web.shear, "V_max": ceiling},
        moment={"T_u": t_u},
        size={"b_w": web.width, "d": web.depth, "p_h": p_h},
        steel_area={"A_oh": a_oh},
    )
    shared = given(
        moment={"T_u": t_u, "φT_th": ignored}, steel_area={"A_o": a_o}, stress={"f_yt": f_yt}, ratio={"φ": PHI_SHEAR}
    )
    return Twist(
        TorsionSteel(matters, leg, np.maximum(leg * p_h, least), 12 * printing.inch),
        crushing,
        Working(f"{STANDARD} 22.7.6.1, 9.5.4.3", "A_t/s = T_u / (2 φ A_o f_yt)", shared),
        Working(
            f"{STANDARD} 22.7.6.1, 9.6.4.3",
            "A_l = max(T_u p_h / (2 φ A_o f_yt), A_l,min)",
            shared | given(size={"p_h": p_h}, steel_area={"A_l,min": least.clip(min=0)}),
        ),
    )
