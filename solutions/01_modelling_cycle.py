# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Week 1 exercises. The modelling cycle
#
# These exercises go with [week 1](../chapters/01_modelling_cycle.ipynb). Run the cell of imports
# first, and each cell of given numbers as you reach it. Then replace each `...` with your answer,
# run the cell, and run the check below it. Use the names of the given numbers in your code, not
# their values. Round only final answers, and keep at least three significant figures. For a written
# answer, click the place left for it, press Enter, and type. Exercises 1 to 5 are guided, exercise 6
# is an investigation, and exercise 7 is an open project. Numbers are made up unless a source is
# named.

# %%
import matplotlib.pyplot as plt
import numpy as np

import workbook as wb

wb.use_style()

# %% [markdown]
# ## Exercise 1. Duckweed on a pond (4 points)
#
# *Guided.* Duckweed covers `first_area` square metres of a pond on day 0, and `second_area` square
# metres on day 6. The whole pond has `pond_area` square metres. Assume that the covered area $x$
# obeys $x' = rx$.
#
# Store $r$, per day, as `weed_rate`. Store the time at which the pond is just covered, in days from
# day 0 and not rounded to a whole day, as `cover_time`. In NumPy the natural logarithm is `np.log`.

# %%
first_area = 2.5  # varies: 1.5 to 3.0
second_area = 11.0  # varies: 9.0 to 14.0
pond_area = 800  # varies: 500 to 1200

# %% nbgrader={"grade": false, "grade_id": "ex1-2", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
# x(6) = x(0) exp(6 r). Divide by x(0) and take logarithms.
weed_rate = np.log(second_area / first_area) / 6
# The same equation again, now with the rate known and the time unknown.
cover_time = np.log(pond_area / first_area) / weed_rate
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "ex1-3", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
_rate = np.polyfit([0, 6], np.log([first_area, second_area]), 1)[0]
_pond = wb.solve_ode(lambda t, x: _rate * x, (0, 60), first_area)
_time = _pond.crossings(lambda t, x: x - pond_area)[0]
wb.expect(
    "weed_rate",
    _rate,
    rtol=5e-3,
    hint="Write down x(6) in terms of x(0) and r, and solve for r.",
    mistakes=[
        (_rate / np.log(10), "Use the natural logarithm, np.log."),
        (6 * _rate, "That is the rate per six days."),
        (
            (second_area - first_area) / 6,
            "That is an area per day. The per-capita rate depends on the ratio of the areas.",
        ),
        (np.exp(_rate) - 1, "That is the fraction gained in a day, which equals exp(r) - 1."),
    ],
)
wb.expect(
    "cover_time",
    _time,
    rtol=1e-2,
    hint="At what time does the exponential reach the area of the pond?",
    mistakes=[(_time - 6, "Count the days from day 0, not from day 6.")],
)
### END HIDDEN TESTS

# %% [markdown]
# The owner means to act once half of the pond is covered. Show that the time then left, according
# to the model, does not depend on the size of the pond. Do you expect the real time to be longer or
# shorter, and why?

# %% [markdown] nbgrader={"grade": true, "grade_id": "ex1-5", "locked": false, "points": 1, "schema_version": 3, "solution": true, "task": false}
# ### BEGIN SOLUTION
# Going from half of the pond to all of it is one doubling. From $e^{rt} = 2$ that takes
# $\ln 2 / r$, in which no area appears: here just a few days, after a much longer time in which
# little seemed to happen. The real time will be longer. On a half-covered pond the plants compete
# for light, room and nutrients, so their per-capita rate is below the one measured on open water.
# ### END SOLUTION

# %% [markdown]
# ## Exercise 2. A deer in the woods (5 points)
#
# *Guided.* A shot deer is found in air that stays at `air_temp`. Its body is then at `first_temp`,
# and two hours later at `second_temp`. Take the temperature of a living deer to be 38.5 °C, and
# assume Newton's law of cooling from the moment of death. All temperatures are in °C.
#
# Store the decay rate $k$ of the law, per hour, as `cooling_rate`. Store the number of hours from
# the death to the *first* reading, a positive number, as `hours_dead`.

# %%
air_temp = 8.0  # varies: 4.0 to 12.0
first_temp = 28.5  # varies: 27.5 to 30.0
second_temp = 25.0  # varies: 24.0 to 25.5

# %% nbgrader={"grade": false, "grade_id": "ex2-2", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
# It is the excess over the air, not the temperature itself, that decays exponentially.
at_death, at_first, at_second = np.array([38.5, first_temp, second_temp]) - air_temp
# The two readings calibrate the model, which then runs backwards to the moment of death.
cooling_rate = np.log(at_first / at_second) / 2
hours_dead = np.log(at_death / at_first) / cooling_rate
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "ex2-3", "locked": true, "points": 4, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
_k = -np.polyfit([0, 2], np.log([first_temp - air_temp, second_temp - air_temp]), 1)[0]
_body = wb.solve_ode(lambda t, T: -_k * (T - air_temp), (0, 48), 38.5)
_dead = _body.crossings(lambda t, T: T - first_temp)[0]
wb.expect(
    "cooling_rate",
    _k,
    rtol=1e-2,
    hint="What decays exponentially, and by what factor in two hours? Do not round that factor.",
    mistakes=[
        (np.log(first_temp / second_temp) / 2, "The body cools towards the air, not towards zero."),
        (-_k, "The minus sign is already in the law, so k is positive."),
        (2 * _k, "The readings are two hours apart."),
    ],
)
wb.expect(
    "hours_dead",
    _dead,
    rtol=1.5e-2,
    hint="By what factor did the excess over the air fall from death to the first reading?",
    mistakes=[
        (_dead + 2, "Count up to the first reading, not the second."),
        (-_dead, "Give the length of time, a positive number."),
        (
            2 * np.log(38.5 / first_temp) / np.log(first_temp / second_temp),
            "Here too, work with the excess over the air.",
        ),
        (
            2 * (38.5 - first_temp) / (first_temp - second_temp),
            "The body did not cool at a steady pace: it lost more degrees an hour at first.",
        ),
    ],
)
### END HIDDEN TESTS

# %% [markdown]
# Suppose that the air was in fact colder than `air_temp` before the deer was found, and as stated
# afterwards. Is the true time since death longer or shorter than `hours_dead`? Argue from the
# differential equation.

# %% [markdown] nbgrader={"grade": true, "grade_id": "ex2-5", "locked": false, "points": 1, "schema_version": 3, "solution": true, "task": false}
# ### BEGIN SOLUTION
# Shorter. The value of $k$ stands, since it comes from the time after the discovery. Before it,
# colder air made $k\,(T - T_\text{air})$ larger at every body temperature $T$. So the body passed
# through each degree faster than we supposed, and reached the first reading sooner.
# ### END SOLUTION

# %% [markdown]
# ## Exercise 3. A dirty sample (5 points)
#
# *Guided.* Roots and fingers add modern carbon to an old bone. Measure the share of carbon-14
# relative to living tissue, so that modern carbon has the value 1 and the bone's own carbon has
# $e^{-kt}$ at the age $t$. The half-life is 5,730 years. In a dirty sample, a fraction `modern` of
# all the carbon is modern, and the rest is the bone's own. A laboratory that takes the sample to be
# clean reports an *apparent age*.
#
# Write a function `apparent_age(true_age, modern)` that takes two numbers and returns that age. Both
# ages are in years, and `modern` lies between 0 and 1. Then store as `age_ceiling` the limit of the
# apparent age, in years, as the true age tends to infinity, when `modern` equals `dirt`.

# %%
dirt = 0.01  # varies: 0.005 to 0.030


# %% nbgrader={"grade": false, "grade_id": "ex3-2", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
def apparent_age(true_age, modern):
    k = np.log(2) / 5730
    share = modern + (1 - modern) * np.exp(-k * true_age)  # a weighted mean of the two carbons
    return -np.log(share) / k  # the age at which a clean sample has this share


# In the limit the bone's own carbon-14 is gone, and the share is that of the dirt alone.
age_ceiling = 5730 * np.log2(1 / dirt)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "ex3-3", "locked": true, "points": 4, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
_clean = wb.solve_ode(lambda t, x: -0.693147 / 5730 * x, (0, 60_000), 1.0)


def _age_at(share):
    return _clean.crossings(lambda t, x: x - share)[0]


wb.expect(
    "apparent_age(12000, 0)",
    12000.0,
    rtol=5e-3,
    hint="A clean sample should show its true age. Check the sign, and use modern, not dirt.",
)
wb.expect(
    "apparent_age(4000, 0.2)",
    _age_at(np.average([_clean(4000), 1], weights=[4, 1])),
    rtol=5e-3,
    hint="Find the mixture's share of carbon-14, then the age of a clean sample like it.",
    mistakes=[
        (_age_at(_clean(4000) + 0.2), "Only the fraction 1 - modern of the carbon is the bone's."),
        (3200.0, "Mix the shares of carbon-14, not the ages."),
        (-5730 * np.log(0.2 + 0.8 * np.exp(-4000 / 5730)), "The decay rate is not 1 / half-life."),
    ],
)
wb.expect(
    "apparent_age(30000, 0.02)",
    _age_at(np.average([_clean(30000), 1], weights=[49, 1])),
    rtol=5e-3,
    hint="Even 2% of modern carbon should make so old a bone look thousands of years younger.",
)
wb.expect(
    "age_ceiling",
    _age_at(dirt),
    rtol=5e-3,
    hint="What share of carbon-14 does the sample have when none of the bone's own is left?",
    mistakes=[(-5730 * np.log(dirt), "The decay rate is not 1 / half-life.")],
)
### END HIDDEN TESTS

# %% [markdown]
# Compare the errors that 1% of modern carbon causes at true ages of 1,000 and 50,000 years. Why do
# they differ so much?

# %% [markdown] nbgrader={"grade": true, "grade_id": "ex3-5", "locked": false, "points": 1, "schema_version": 3, "solution": true, "task": false}
# ### BEGIN SOLUTION
# The young bone appears about 11 years too young. The old one appears to be about 36,300 years
# old, which is 13,700 too few. The dirt brings the same carbon-14, 0.01, to both. That is small
# beside the young bone's own 0.89, but four times the old bone's 0.0024. The age depends on the
# logarithm of the share, so what counts is the *relative* error of the share.
# ### END SOLUTION

# %% [markdown]
# ## Exercise 4. Setting a drip (6 points)
#
# *Guided.* A drip feeds a drug into the blood steadily. By itself it would raise the concentration
# $x$ by $q$ mg/L each hour, but the body clears the drug with the decay rate $k$ per hour. The
# half-life is `drug_half_life` hours, and $x = 0$ when the drip starts.
#
# Formulate the model as a function `drip(t, x, q, k)` that returns $x'$, in mg/L per hour. Store as
# `drip_rate` the value of $q$ for which the concentration settles at `target` mg/L. For that $q$,
# store as `wait` the hours that the concentration takes to reach 90% of `target`. You may use
# analysis or simulation, and would be wise to use both.

# %%
drug_half_life = 5.0  # varies: 3.0 to 9.0
target = 8.0  # varies: 5.0 to 15.0


# %% nbgrader={"grade": false, "grade_id": "ex4-2", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
def drip(t, x, q, k):
    return q - k * x  # what comes in, less what goes out


drug_k = np.log(2) / drug_half_life
# The concentration settles where x' = 0, that is, where q = k x.
drip_rate = drug_k * target
# The gap below the target decays exponentially (see below), and must fall to a tenth.
wait = np.log(10) / drug_k

level = wb.solve_ode(drip, (0, wait), 0, args=(drip_rate, drug_k))
print(f"After {wait:.1f} hours the simulation is at {level(wait) / target:.0%} of the target.")
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "ex4-3", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
wb.expect(
    "drip(2.0, 5.0, 3.0, 0.2)",
    2.0,
    hint="Return the rate of change: what the drip adds in an hour, less what the body clears.",
    mistakes=[
        (4.0, "Clearing the drug lowers its concentration."),
        (2.8, "The more drug there is, the more the body clears in an hour."),
        (5.0, "The drip adds at a constant rate, which does not grow with t."),
    ],
)
wb.expect(
    "drip(7.0, 10.0, 1.5, 0.4)",
    -2.5,
    hint="Use the function's own arguments, in the order t, x, q, k. The rate may be negative.",
)
### END HIDDEN TESTS

# %% nbgrader={"grade": true, "grade_id": "ex4-4", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
# The model is linear in q, so one run with q = 1 gives both answers.
_unit = wb.solve_ode(lambda t, x: 1 - 0.693147 * x / drug_half_life, (0, 300), 0.0)
_wait = _unit.crossings(lambda t, x: x - 0.9 * _unit(300))[0]
wb.expect(
    "drip_rate",
    target / _unit(300),
    rtol=1e-2,
    hint="What is x' once the concentration has settled?",
    mistakes=[(target / drug_half_life, "The decay rate is not 1 / half-life.")],
)
wb.expect(
    "wait",
    _wait,
    rtol=1e-2,
    hint="Follow the gap between the target and x. To what fraction of its start must it fall?",
    mistakes=[
        (-drug_half_life * np.log2(0.9), "That is the time to close only 10% of the gap."),
        (0.9 * _unit(300), "The body clears the drug while the concentration is rising, too."),
    ],
)
### END HIDDEN TESTS

# %% [markdown]
# Derive a formula for $x(t)$ by a change of variable like the one for the cooling flask. Does
# doubling $q$ shorten the time to reach 90% of the level at which $x$ then settles? Which of
# `drip_rate` and `wait` comes from a prescriptive use of the model?

# %% [markdown] nbgrader={"grade": true, "grade_id": "ex4-6", "locked": false, "points": 2, "schema_version": 3, "solution": true, "task": false}
# ### BEGIN SOLUTION
# The gap $u = q/k - x$ has $u' = -x' = -q + kx = -ku$ and $u(0) = q/k$. By the chapter's theorem
# $u = (q/k)\,e^{-kt}$, so
#
# $$x(t) = \frac{q}{k}\left(1 - e^{-kt}\right).$$
#
# Doubling $q$ doubles the whole curve, final level included, so the time to 90% of that level is
# still $\ln 10 / k$, about 3.3 half-lives. To get there sooner, one starts with an injection.
# `drip_rate` is prescriptive: it is a choice made to meet a goal. `wait` describes what follows.
# ### END SOLUTION

# %% [markdown]
# ## Exercise 5. A real drug (8 points)
#
# *Guided.* Take the decay model once round the cycle. The cell below holds the concentration of the
# drug indometacin in one person's blood plasma after an injection into a vein. The data are from
# Kwan and others, *Journal of Pharmacokinetics and Biopharmaceutics* 4 (1976), 255–280, as given
# for subject 1 in the data set `Indometh` of the R language.
#
# Calibrate $x = x_0 e^{-kt}$ on the **first five** samples, by fitting a least-squares straight
# line to the natural logarithm of the concentration against time, with slope and intercept both
# free. Store $k$, per hour, as `early_k`, and the concentration that the model predicts at 8 hours,
# in mg/L, as `forecast`.
#
# Then store as `loss_rates` an array of ten numbers: the average of $-x'/x$, per hour, between each
# sample and the next, in order of time. Find them from the measurements by differences of
# logarithms, as in the chapter.

# %%
sample_hours = np.array([0.25, 0.5, 0.75, 1, 1.25, 2, 3, 4, 5, 6, 8])
plasma = np.array([1.5, 0.94, 0.78, 0.48, 0.37, 0.19, 0.12, 0.11, 0.08, 0.07, 0.05])  # mg/L

# %% nbgrader={"grade": false, "grade_id": "ex5-2", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
slope, intercept = np.polyfit(sample_hours[:5], np.log(plasma[:5]), 1)
early_k = -slope
forecast = np.exp(intercept - early_k * 8)
# The samples are unevenly spaced, so each difference is divided by its own interval.
loss_rates = -np.diff(np.log(plasma)) / np.diff(sample_hours)
print(f"k = {early_k:.2f} per hour")
print(f"At 8 hours: {forecast:.1e} mg/L predicted, {plasma[-1]} mg/L measured")
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "ex5-3", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
_t, _log = sample_hours[:5], np.log(plasma[:5])
_slope = np.cov(_t, _log)[0, 1] / np.var(_t, ddof=1)
wb.expect(
    "early_k",
    -_slope,
    rtol=4e-3,
    hint="Fit a line to the logarithms of the first five samples, which the slice [:5] selects.",
    mistakes=[
        (_slope, "The slope of the line is -k."),
        (-_slope / np.log(10), "Use the natural logarithm, np.log."),
        (_log[0] - _log[4], "Fit the line to all five samples, not just to the first and fifth."),
        (
            -np.polyfit(sample_hours, np.log(plasma), 1)[0],
            "Calibrate on the first five samples only, and keep the rest for validation.",
        ),
    ],
)
wb.expect(
    "forecast",
    np.exp(_log.mean() + _slope * (8 - _t.mean())),
    rtol=5e-2,
    hint="The line gives the logarithm of the concentration. Use its intercept and its slope.",
    mistakes=[
        (plasma[0] * np.exp(8 * _slope), "The first sample is not x0: it came after time 0."),
    ],
)
### END HIDDEN TESTS

# %% nbgrader={"grade": true, "grade_id": "ex5-4", "locked": true, "points": 2, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
_drops = np.log(plasma[:-1] / plasma[1:])
_gaps = sample_hours[1:] - sample_hours[:-1]
wb.expect(
    "loss_rates",
    _drops / _gaps,
    rtol=5e-3,
    hint="For each pair of neighbours, divide the fall in the logarithm by the time between them.",
    mistakes=[
        (_drops, "The samples are not one hour apart."),
        (-_drops / _gaps, "A falling concentration has a positive rate of loss."),
    ],
)
### END HIDDEN TESTS

# %% [markdown]
# Plot the model and all the samples on a logarithmic scale, with `ax.semilogy` in place of
# `ax.plot`. On other axes, plot `loss_rates` against the midpoints of their intervals.

# %% nbgrader={"grade": true, "grade_id": "ex5-6", "locked": false, "points": 1, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
fig, (left, right) = plt.subplots(1, 2, figsize=(8.6, 3.4))
left.semilogy(sample_hours, np.exp(intercept - early_k * sample_hours), label="model")
left.semilogy(sample_hours, plasma, "ko", label="measured")
left.set(xlabel="time (hours)", ylabel="concentration (mg/L)")
left.legend(loc="lower left")
right.axhline(early_k)
right.plot((sample_hours[:-1] + sample_hours[1:]) / 2, loss_rates, "ko")
right.set(xlabel="time (hours)", ylabel="relative rate of loss (per hour)")
plt.show()
### END SOLUTION

# %% [markdown]
# Does the model pass validation, by the chapter's standard of 20%? Name the assumption to revise,
# and suggest a biological reason for what you see.

# %% [markdown] nbgrader={"grade": true, "grade_id": "ex5-8", "locked": false, "points": 2, "schema_version": 3, "solution": true, "task": false}
# ### BEGIN SOLUTION
# It fails, although the first five samples lie close to the line. At 2 hours the prediction is
# already a third too low, and at 8 hours there is over 1,600 times as much drug as predicted. The
# assumption to revise is that a constant fraction of the drug leaves the plasma per unit of time.
# The relative rate of loss averages about 1.4 per hour at first, and only about 0.2 per hour after
# the third hour.
#
# One explanation is that the body is not a single well-mixed vessel. At first the drug leaves the
# plasma both by being cleared and by spreading into the tissues. Later it seeps back from them,
# which slows the fall. A revised model would have two state variables, one for the plasma and one
# for the tissues. These data alone do not prove that mechanism, and any other that makes the loss
# slow down earns the marks.
# ### END SOLUTION

# %% [markdown]
# ## Exercise 6. Decay by dice (7 points)
#
# *Investigation.* Atoms and cells come in whole numbers and meet their fates by chance. When may we
# describe them by a smooth curve? Make your own data to find out. Start with `n` fair six-sided
# dice. Throw them all, remove those that show a six, and repeat with the rest.
#
# Write a function `dice_left(n, throws)` that plays this game once and returns an array of
# `throws + 1` counts: `n`, followed by the number of dice left after each throw. Draw the random
# numbers from the generator `rng` below, so that each call plays a new game. For example,
# `rng.integers(1, 7, size=10)` throws ten dice.
#
# Then find on paper the rate $k$, per throw, for which $n e^{-kt}$ equals the *expected* number of
# dice left after $t$ throws, that is, the mean over very many games. Store it as `dice_k`.

# %%
rng = np.random.default_rng(1)


# %% nbgrader={"grade": false, "grade_id": "ex6-2", "locked": false, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
def dice_left(n, throws):
    counts = [n]
    for _ in range(throws):
        faces = rng.integers(1, 7, size=counts[-1])
        counts.append(np.sum(faces != 6))
    return np.array(counts)


# On average a throw leaves 5/6 of the dice, so exp(-k) = 5/6. This k exceeds 1/6, because a smooth
# decay acts on an amount that is already shrinking during the throw.
dice_k = np.log(6 / 5)
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "ex6-3", "locked": true, "points": 3, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
# With so many dice the tolerance is over six standard deviations of the last count.
wb.expect(
    "dice_left(100000, 4)",
    100000 * np.cumprod([1] + 4 * [5 / 6]),
    rtol=2e-2,
    hint="Start with n. Each throw uses only the dice that are left, and each has faces 1 to 6.",
    mistakes=[(np.full(5, 1e5), "No die was removed. Note that rng.integers(1, 6) stops at 5.")],
)
wb.expect(
    "np.std([dice_left(600, 1)[-1] for _ in range(20)]) > 1",
    True,
    hint="Every game came out the same. Throw the dice with rng, and do not make a new generator.",
)
wb.expect(
    "max(np.diff(dice_left(200, 60))) <= 0",
    True,
    hint="The count went up. Play one game, in which a die that is removed stays out.",
)
### END HIDDEN TESTS

# %% nbgrader={"grade": true, "grade_id": "ex6-4", "locked": true, "points": 1, "schema_version": 3, "solution": false, "task": false}
### BEGIN HIDDEN TESTS
wb.expect(
    "dice_k",
    -np.polyfit([0, 1, 2], np.log([36, 30, 25]), 1)[0],
    rtol=5e-3,
    hint="One throw must multiply the expected number and n exp(-k t) by the same factor.",
    mistakes=[
        (1 / 6, "That is the fraction lost in a throw, which equals 1 - exp(-k)."),
        (5 / 6, "That is the fraction left after a throw, which equals exp(-k)."),
        (np.log(5 / 6), "The minus sign is already in the formula, so k is positive."),
    ],
)
### END HIDDEN TESTS

# %% [markdown]
# Now experiment. For several values of `n` from 10 to 10,000, play a few hundred games, and find the
# standard deviation (`np.std`) of the number left after four throws, divided by its mean. Plot this
# relative scatter against `n` with `ax.loglog`.

# %% nbgrader={"grade": true, "grade_id": "ex6-6", "locked": false, "points": 1, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
sizes = np.array([10, 30, 100, 300, 1000, 3000, 10_000])
scatter = []
for n in sizes:
    remaining = [dice_left(n, 4)[-1] for _ in range(300)]
    scatter.append(np.std(remaining) / np.mean(remaining))

fig, ax = plt.subplots()
ax.loglog(sizes, 1 / np.sqrt(sizes), label="1 / √n")
ax.loglog(sizes, scatter, "o", color="C1", label="300 simulated games")
ax.set(xlabel="dice at the start, n", ylabel="relative scatter after four throws")
ax.legend(loc="upper right")
plt.show()
### END SOLUTION

# %% [markdown]
# What law does the scatter follow? About how many dice bring it down to 1%? What does this say about
# modelling a flask of yeast, and about modelling the last twenty animals of a species?

# %% [markdown] nbgrader={"grade": true, "grade_id": "ex6-8", "locked": false, "points": 2, "schema_version": 3, "solution": true, "task": false}
# ### BEGIN SOLUTION
# The points lie on a line of slope $-1/2$: a hundred times as many dice give a tenth of the
# relative scatter, which is close to $1/\sqrt{n}$. So 1% takes about 10,000 dice. Theory agrees.
# Each die survives four throws with probability $p = (5/6)^4$, so the count is binomial, with
# relative scatter $\sqrt{(1 - p)/(np)} = 1.04/\sqrt{n}$.
#
# In a flask with millions of cells this kind of chance is far smaller than the error of
# measurement, and a smooth $x(t)$ is a good assumption. Among twenty animals it is over 20%. They
# can also die out altogether, which $x_0 e^{-kt}$ never does. They need a model with chance in it.
# ### END SOLUTION

# %% [markdown]
# ## Exercise 7. Your own turn of the cycle (10 points)
#
# *Open project.* Choose something that grows or fades, and find out how far an exponential model
# can be trusted with it. You might measure a cooling cup of tea, the foam on a drink or the mould
# on a slice of bread, or find published counts of a population or an epidemic. You need at least
# ten measurements. Go once round the cycle, in about a page of text with your code and figures. A
# model that fails earns as many marks as one that passes.
#
# | part | full marks for | points |
# |---|---|---|
# | question | a sharp question, and a standard of success set in advance | 2 |
# | data | their source or your method, with units | 1 |
# | model | assumptions in words, and the equation that follows from them | 2 |
# | prediction | calibration on part of the data, and a prediction with its unit | 2 |
# | validation | a labelled figure, and a verdict based on the data held back | 2 |
# | revision | the assumption that you would change or test next, and why | 1 |

# %% nbgrader={"grade": true, "grade_id": "ex7-1", "locked": false, "points": 4, "schema_version": 3, "solution": true, "task": false}
### BEGIN SOLUTION
# A worked example: the population of the United States at each census, in millions.
years = np.arange(1790, 1971, 10)
people = np.array([
    3.93, 5.31, 7.24, 9.64, 12.9, 17.1, 23.2, 31.4, 39.8, 50.2,
    62.9, 76.0, 92.0, 105.7, 122.8, 131.7, 151.3, 179.3, 203.2,
])
known = years <= 1860
census_r, log_start = np.polyfit(years[known] - 1790, np.log(people[known]), 1)
expected = np.exp(log_start + census_r * (years - 1790))

print(f"r = {census_r:.4f} per year; doubling time {np.log(2) / census_r:.1f} years")
for i in [8, 9, 11, 18]:
    print(f"{years[i]}: predicted {expected[i]:.0f} million, counted {people[i]:.0f} million")

fig, (left, right) = plt.subplots(1, 2, figsize=(8.6, 3.4))
left.axvspan(1785, 1865, color="0.92", label="used to calibrate")
left.semilogy(years, expected, label="model")
left.semilogy(years, people, "ko", label="census")
left.set(xlabel="year", ylabel="population (millions)")
left.legend(loc="lower right")
right.axhline(census_r)
right.plot(years[:-1] + 5, np.diff(np.log(people)) / 10, "ko")
right.set(xlabel="year", ylabel="per-capita growth rate (per year)", ylim=(0, 0.035))
right.set_xticks([1800, 1850, 1900, 1950])
plt.show()
### END SOLUTION

# %% [markdown] nbgrader={"grade": true, "grade_id": "ex7-2", "locked": false, "points": 6, "schema_version": 3, "solution": true, "task": false}
# ### BEGIN SOLUTION
# **Question.** Could the censuses up to 1860 have predicted the population of the United States at
# each census up to 1900, to within 10%?
#
# **Data.** The nineteen censuses from 1790 to 1970, in millions, from the data set `uspop` of the R
# language, which credits D. R. McNeil, *Interactive Data Analysis*, 1977.
#
# **Model.** Let $x(t)$ be the population $t$ years after 1790. It is large enough to treat as
# smooth. We ignore age, and assume that births, deaths and net immigration are each a constant
# multiple of $x$. Then $x' = rx$, and $x = x_0 e^{rt}$.
#
# **Prediction.** A line through the logarithms of the first eight censuses gives $r = 0.0295$ per
# year, a doubling every 23.5 years, and predicts 102 million people in 1900.
#
# **Validation.** The model follows the eight censuses closely (left panel). Of those held back, it
# passes in 1870 and fails from 1880 on. The count in 1900 was 76 million, so the prediction is a
# third too high, and by 1970 it is four times the count. The answer to the question is no.
#
# **Revision.** The per-capita rate (right panel) held near 0.03 per year for seventy years and
# then fell to about half of that, so the constant rate must go. It would be rash to blame
# crowding, as we did for yeast, since people choose the size of their families and laws govern
# immigration. The next step is to find births, deaths and immigration separately, and see which
# of them changed.
# ### END SOLUTION
