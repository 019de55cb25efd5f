"""Mean-variance portfolios with a limit on the number of assets and a least holding."""

from generators.model import Model, Random, total

FACTORS = 5


def portfolio(size: int, seed: int) -> Model:
    """SIZE assets, of which about a tenth may be held; the least variance for a given return"""
    random = Random(seed)
    model = Model()
    most_assets = min(size, max(3, size // 10))
    least, most = 0.3 / most_assets, min(1.0, 2.5 / most_assets)
    shares = [model.column(f"share{j}", 0, most) for j in range(size)]
    held = [model.binary(f"held{j}") for j in range(size)]
    for share, is_held in zip(shares, held, strict=True):
        model.require(share - most * is_held, upper=0)
        model.require(share - least * is_held, lower=0)
        model.add_square(random.uniform(0.01, 0.03) ** 2, share)
    # Daily returns: the market, weaker common factors, and each asset's own noise above.
    model.add_square(0.01**2, total(random.uniform(0.5, 1.5) * share for share in shares))
    for _ in range(FACTORS - 1):
        model.add_square(0.005**2, total(random.normal() * share for share in shares))
    percent = [random.uniform(0.0, 0.1) for _ in shares]
    model.require(total(shares), 1, 1)
    model.require(total(r * share for r, share in zip(percent, shares, strict=True)), sum(percent) / size)
    model.require(total(held), upper=most_assets)
    return model
