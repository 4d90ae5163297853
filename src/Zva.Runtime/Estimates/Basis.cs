namespace Zva;

/// <summary>What a result's interval rests on.</summary>
public enum Basis
{
    /// <summary>The model was solved, and the interval bounds the error.</summary>
    Exact,

    /// <summary>It was sampled, and a proved bound limits what the paths that no run took can add. The interval includes that.</summary>
    Bounded,

    /// <summary>
    /// It was sampled, and runs that were forced off the sampler's usual paths found nothing that the interval leaves out.
    /// </summary>
    Audited,

    /// <summary>It rests on its own runs, and for a published method on a cross-check. The default estimator then warns.</summary>
    Sampled,
}
