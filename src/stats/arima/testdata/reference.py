"""What statsmodels and SciPy make of some series: python3 reference.py > reference.json"""
import json
import warnings

import numpy as np
import scipy.stats
import statsmodels
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_generate_sample
from statsmodels.tsa.stattools import acf, pacf

warnings.simplefilter("ignore")
random = np.random.RandomState(1)
LAGS = 20


def simulate(ar, d, ma, mean):
    series = arma_generate_sample(
        np.r_[1, -np.array(ar)], np.r_[1, ma], 160, 2, random.standard_normal, burnin=200
    )
    for _ in range(d):
        series = np.cumsum(series)
    return np.round(series + mean, 3)


def fit(series, p, d, q):
    # Differencing first gives the exact likelihood; statsmodels' own d uses a nearly diffuse prior.
    model = ARIMA(np.diff(series, d), order=(p, 0, q), trend="n" if d else "c")
    return model.fit(method_kwargs={"maxiter": 500, "pgtol": 1e-9, "factr": 1e3})


def portmanteau(series, fitted):
    row = acorr_ljungbox(series, [LAGS], model_df=fitted, return_df=True).iloc[0]
    return [row.lb_stat, row.lb_pvalue]


def case(ar, d, ma, mean):
    series, p, q = simulate(ar, d, ma, mean), len(ar), len(ma)
    result = fit(series, p, d, q)
    residuals = np.round(result.standardized_forecasts_error[0], 6)
    whole = ARIMA(series, order=(p, d, q), trend="n" if d else "c").filter(result.params)
    return {
        "order": {"p": p, "d": d, "q": q},
        "series": list(series),
        "ar": list(result.arparams) if p else [],
        "ma": list(result.maparams) if q else [],
        "mean": 0 if d else result.params[0],
        "variance": result.params[-1],
        "logLikelihood": result.llf,
        "aic": result.aic,
        "forecast": whole.forecast(1)[0],
        "residuals": list(residuals),
        "acf": list(acf(residuals, nlags=LAGS, fft=False)[1:]),
        "pacf": list(pacf(residuals, LAGS, "ldb")[1:]),
        "ljungBox": portmanteau(residuals, p + q),
        "mcLeodLi": portmanteau(residuals**2, 0),
        "jarqueBera": list(jarque_bera(residuals)[:2]),
        "rankPValue": scipy.stats.kendalltau(
            np.arange(len(residuals)), residuals, method="asymptotic"
        )[1],
    }


cases = [
    case([0.7], 0, [], 50),
    case([], 0, [0.5, 0.3], -3),
    case([1.1, -0.5], 0, [0.4], 200),
    case([], 1, [-0.6], 100),
    case([0.6], 1, [0.3], 0),
    case([0.5, -0.6], 1, [-0.3, 0.5], 10),
    case([-0.4], 2, [], 0),
    case([0.4, -0.3, 0.5], 0, [], 0),
]
grid = [
    {"p": p, "d": d, "q": q, "aic": fit(cases[4]["series"][1 - d :], p, d, q).aic}
    for d in (0, 1)
    for p in (0, 1)
    for q in (0, 1)
]
tails = [
    [x, k, scipy.stats.chi2.sf(x, k)] for k in (1, 2, 7, 20, 101) for x in (0.01, 3.84, 30, 120)
]
print(json.dumps({"statsmodels": statsmodels.__version__, "cases": cases, "grid": grid, "tails": tails}))
