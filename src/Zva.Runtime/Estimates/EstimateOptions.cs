namespace Zva;

/// <summary>How to estimate a measure. What is left unset comes from the model's text, or else from the defaults.</summary>
public sealed record EstimateOptions
{
    /// <summary>The estimator. Setting it replaces everything after the measure's <c>using</c>. The default is <c>auto</c>.</summary>
    public Estimator? Estimator { get; init; }

    /// <summary>An exact number of runs, in place of a precision.</summary>
    public long? Runs { get; init; }

    /// <summary>The half-width of the interval at which to stop, relative to the value. The default is 0.01.</summary>
    public double? Precision { get; init; }

    /// <summary>The confidence level of the interval. The default is 0.95.</summary>
    public double? Confidence { get; init; }

    /// <summary>
    /// The time after which to stop, with the result so far and a warning. The default is 60 seconds.
    /// <see cref="Timeout.InfiniteTimeSpan"/> sets no limit, and reads back as <see cref="TimeSpan.MaxValue"/>.
    /// </summary>
    public TimeSpan? Time { get; init => field = value == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : value; }

    /// <summary>The seed. One seed gives one result on any number of threads. The default is 1.</summary>
    public long? Seed { get; init; }

    /// <summary>The most threads to use. The default is one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>These options, completed from those that a model's text gives.</summary>
    internal EstimateOptions Over(EstimateOptions text) => Estimator is not null ? this : new()
    {
        Estimator = text.Estimator,
        Runs = Runs ?? (Precision is null ? text.Runs : null),
        Precision = Precision ?? text.Precision,
        Confidence = Confidence ?? text.Confidence,
        Time = Time ?? text.Time,
        Seed = Seed ?? text.Seed,
        Threads = Threads ?? text.Threads,
    };
}
