"""Writes test/fixtures/d-phi.json: DESDEO's D-PHI for seeded sets of rows."""

import json
from importlib.metadata import version
from pathlib import Path

import numpy as np
from desdeo.tools.indicators_unary import d_phi_indicator


def main() -> None:
    random = np.random.default_rng(2026)
    cases = []
    for objectives in (2, 3, 5, 8):
        for count in (1, 4, 12):
            for equal_levels in (0, 1):
                rows = random.uniform(-0.2, 1.3, (count, objectives)).round(3)
                aspiration = random.uniform(0, 0.6, objectives).round(3)
                reservation = (aspiration + random.uniform(0.05, 0.5, objectives)).round(3)
                reservation[:equal_levels] = aspiration[:equal_levels]
                cases.append(
                    {
                        "rows": rows.tolist(),
                        "aspiration": aspiration.tolist(),
                        "reservation": reservation.tolist(),
                        "dPhi": d_phi_indicator(rows, aspiration, reservation).d_phi,
                    }
                )
    target = Path(__file__).parent.parent / "test" / "fixtures" / "d-phi.json"
    target.write_text(json.dumps({"desdeo": version("desdeo"), "cases": cases}) + "\n")


if __name__ == "__main__":
    main()
