"""Denoising against its own size, and Gibbs sampling against adaptive Metropolis."""

from collections.abc import Iterator

from measure import Row, at_least, at_most, duration, timer

CASES = "papers/tv-denoising/cases"
TEN_READINGS = "data.at=120 to 1200 step 120"


def rows() -> Iterator[Row]:
    for shape in ("noisy", "smooth"):
        small, large = (timer("denoise", str(count), shape)[0] / count for count in (10**5, 10**7))
        yield at_most(
            f"Denoising, time per point of a {shape} signal",
            f"{duration(large)} at 1e7 points",
            f"{duration(small)} at 1e5",
            large / small,
            1.5,
        )
    for case, label in (("tv", "TV posterior"), ("tv-positive", "Non-negative TV posterior")):
        ours = timer("sample", f"{CASES}/{case}.ini", TEN_READINGS)[0]
        peer, ess, rhat, *_ = timer("sample", f"{CASES}/{case}.ini", TEN_READINGS, "sampler.method=adaptive")
        unfinished = "" if ess >= 400 and rhat < 1.01 else ", unfinished"
        yield at_least(
            f"{label}, 50 unknowns to R-hat < 1.01 and ESS > 400",
            duration(ours),
            f"adaptive Metropolis {duration(peer)}{unfinished}",
            peer / ours,
            10,
        )
