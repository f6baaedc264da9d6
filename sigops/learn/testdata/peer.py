"""Print what scikit-learn fits to some seeded features, as the JSON that the tests read.

python testdata/peer.py > testdata/peer.json
"""

import json
from importlib.metadata import version
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import Lasso, LogisticRegression, Ridge, RidgeClassifier
from sklearn.metrics import roc_auc_score, roc_curve
from sklearn.preprocessing import StandardScaler

Array: TypeAlias = NDArray[np.float64]
Case = dict[str, object]

NEW_ROWS = 4
random = np.random.default_rng(2020)


def features(rows: int, columns: int) -> Array:
    """Return correlated columns, each in units of its own."""
    shared = random.normal(size=(rows, 1))
    values = random.normal(size=(rows, columns)) + shared
    return np.round(values * np.geomspace(0.1, 30, columns) + np.arange(columns), 3)


def fits(name: str, rows: int, columns: int, classes: int) -> Case:
    """Return a problem with each method's fit. With no classes its labels are numbers."""
    x = features(rows + NEW_ROWS, columns)
    scores = StandardScaler().fit(x[:rows]).transform(x)
    y = np.round(
        5 + 2 * scores[:rows, 0] - scores[:rows, -1] + random.normal(size=rows), 3
    )
    models = [
        ("ridge", 0.01, Ridge(alpha=0.01)),
        ("ridge", 7.0, Ridge(alpha=7)),
        ("lasso", 0.02, Lasso(alpha=0.02, tol=1e-14, max_iter=1_000_000)),
        ("lasso", 0.4, Lasso(alpha=0.4, tol=1e-14, max_iter=1_000_000)),
    ]
    if classes:
        # Squared ranks give classes of unequal sizes.
        y = np.argsort(np.argsort(y)) ** 2 * classes // rows**2
        models = [
            ("ridge", 3.0, RidgeClassifier(alpha=3)),
            ("logistic", 0.1, LogisticRegression(C=10, tol=1e-12, solver="newton-cg")),
            (
                "logistic",
                4.0,
                LogisticRegression(C=0.25, tol=1e-12, solver="newton-cg"),
            ),
        ]
    results = []
    for method, penalty, model in models:
        model.fit(scores[:rows], y)
        predict = model.predict
        if classes:
            predict = (
                model.predict_proba if method == "logistic" else model.decision_function
            )
        results.append(
            {
                "method": method,
                "penalty": penalty,
                "weights": np.ravel(model.coef_).tolist(),
                "intercepts": np.ravel(model.intercept_).tolist(),
                "predictions": np.ravel(predict(scores[rows:])).tolist(),
            }
        )
    return {
        "name": name,
        "columns": columns,
        "x": x[:rows].ravel().tolist(),
        "new": x[rows:].ravel().tolist(),
        "labels": [str(label) for label in y],
        "fits": results,
    }


def curve(cases: int, decimals: int) -> Case:
    """Return scores with their ROC curve. Fewer decimals give more ties."""
    positive = random.random(cases) < 0.3
    scores = np.round(random.normal(size=cases) + positive, decimals)
    false_positives, true_positives, _ = roc_curve(
        positive, scores, drop_intermediate=False
    )
    return {
        "scores": scores.tolist(),
        "positive": positive.tolist(),
        "falsePositives": false_positives.tolist(),
        "truePositives": true_positives.tolist(),
        "auc": roc_auc_score(positive, scores),
    }


def main() -> None:
    problems = [
        fits(f"{shape}, {classes} classes", rows, columns, classes)
        for shape, rows, columns in [("tall", 40, 6), ("wide", 12, 20)]
        for classes in [0, 2, 3]
    ]
    curves = [curve(50, 4), curve(80, 0)]
    print(
        json.dumps(
            {
                "scikit-learn": version("scikit-learn"),
                "problems": problems,
                "curves": curves,
            }
        )
    )


if __name__ == "__main__":
    main()
