"""A bar chart of scan times, as SVG."""

from collections.abc import Mapping

COLOURS = {"Ferrule": "#1f6fb2", "matiec": "#c9822b", "RuSTy": "#7a7a7a"}
LEFT, TOP, WIDTH, BAR = 90, 44, 520, 13


def draw(rows: Mapping[str, Mapping[str, float]]) -> str:
    scale = WIDTH / max(2.0, *(ratio for row in rows.values() for ratio in row.values()))
    present = [name for name in COLOURS if any(name in row for row in rows.values())]
    parts = [
        '<text x="8" y="16" font-weight="bold">Scan time over C (the dashed line); shorter is quicker</text>'
    ]
    for index, name in enumerate(present):
        parts.append(f'<text x="{LEFT + 80 * index}" y="34" fill="{COLOURS[name]}">■ {name}</text>')
    y = TOP
    for kernel, row in rows.items():
        parts.append(f'<text x="{LEFT - 8}" y="{y + BAR - 2}" text-anchor="end">{kernel}</text>')
        for name, ratio in row.items():
            length = ratio * scale
            parts.append(
                f'<rect x="{LEFT}" y="{y}" width="{length:.0f}" height="{BAR - 1}" fill="{COLOURS[name]}"/>'
            )
            parts.append(
                f'<text x="{LEFT + max(length, scale) + 4:.0f}" y="{y + BAR - 3}">{ratio:.2f}</text>'
            )
            y += BAR
        y += 8
    parts.append(f'<path d="M{LEFT + scale:.0f} {TOP - 4}V{y - 4}" stroke="black" stroke-dasharray="3"/>')
    size = f'width="{LEFT + WIDTH + 50}" height="{y}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="11">'
    return "\n".join([head, f'<rect {size} fill="white"/>', *parts, "</svg>\n"])
