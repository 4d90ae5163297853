namespace Zva;

/// <summary>A way to find a measure's value.</summary>
public enum Method
{
    /// <summary><see cref="Exact"/> where that is cheap, otherwise <see cref="Zva"/>.</summary>
    Auto,

    /// <summary>Enumerates the chain and solves it, with a bound on the error.</summary>
    Exact,

    /// <summary>Plain simulation.</summary>
    Crude,

    /// <summary>Simple failure biasing.</summary>
    Sfb,

    /// <summary>Balanced failure biasing.</summary>
    Bfb,

    /// <summary>Simple balanced likelihood ratios, for untimed measures.</summary>
    Sblr,

    /// <summary>Failure rates multiplied by a factor, for timed measures.</summary>
    Scaled,

    /// <summary>Zero-variance approximation.</summary>
    Zva,

    /// <summary>For static networks: skips the samples in which one of a set of disjoint paths works.</summary>
    Geometric,
}

/// <summary>How <see cref="Method.Zva"/> approximates the value of a state.</summary>
public enum Guess
{
    /// <summary>Solves a small projection of the chain for each failure mode. It serves every measure.</summary>
    Projected,

    /// <summary>The likeliest path to failure.</summary>
    BestPath,

    /// <summary>The sum of the paths that fail one type only.</summary>
    SingleType,

    /// <summary>The sum of the paths of least ε-order, after removing high-probability cycles.</summary>
    Dominant,

    /// <summary>ε to the least order of a path.</summary>
    Order,

    /// <summary>The time down during the first visit to failure (Tuffin, 2014), for timed measures.</summary>
    FirstVisit,

    /// <summary>An expression written in the model.</summary>
    Expression,
}

/// <summary>How pilot runs correct a guess (L'Ecuyer and Tuffin, 2007).</summary>
public enum Correction
{
    /// <summary>The guess as it is.</summary>
    None,

    /// <summary>One exponent, matched at the starting state.</summary>
    V1,

    /// <summary>An exponent that tends to 1 near failure.</summary>
    V2,

    /// <summary>The exponent of one piloted state below the current one.</summary>
    V3,

    /// <summary>The mean over all piloted states below the current one.</summary>
    V4,

    /// <summary>One exponent, fitted to the piloted states by least squares.</summary>
    Fitted,
}

/// <summary>What an estimator takes as known about the dominant paths (Reijsbergen and others, 2012).</summary>
public enum Control
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>Their probability.</summary>
    Plus,

    /// <summary>Their probability, and their chance of being sampled.</summary>
    PlusPlus,
}

/// <summary>When failure biasing forces a failure before the horizon.</summary>
public enum Forcing
{
    /// <summary>For the first failure.</summary>
    First,

    /// <summary>Whenever only failures are possible.</summary>
    Always,

    /// <summary>Never.</summary>
    None,
}

/// <summary>Which likelihood ratio weighs the time down in <see cref="Method.Scaled"/>.</summary>
public enum Weights
{
    /// <summary>The ratio up to each step.</summary>
    Stepwise,

    /// <summary>The ratio of the whole path.</summary>
    Path,
}
