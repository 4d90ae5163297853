using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Engine;

/// <summary>One request for an estimate: its settled options, its budget, and what there is to say about the result.</summary>
internal sealed class Job
{
    public const double DefaultPrecision = 0.01;

    private const int MostThreads = 1024;

    /// <summary>The streams below this number belong to the runs that count.</summary>
    private const int FirstPilotStream = 16;

    private readonly EstimateOptions options;
    private Question? question;
    private int pilotStream = FirstPilotStream;

    public Job(Question question, EstimateOptions? options, IProgress<EstimateProgress>? progress, CancellationToken cancellation)
        : this(question.Name, (options ?? new()).Over(question.Options), progress, cancellation) => this.question = question;

    /// <summary>A job for a sampler that has no model behind it.</summary>
    public Job(string name, EstimateOptions options, IProgress<EstimateProgress>? progress, CancellationToken cancellation)
    {
        (Name, this.options) = (name, options);
        Estimator = options.Estimator ?? new(Method.Auto);
        Runs = options.Runs;
        Precision = options.Precision ?? DefaultPrecision;
        Confidence = options.Confidence ?? 0.95;
        Seed = options.Seed ?? 1;
        Threads = options.Threads ?? Math.Min(MostThreads, Environment.ProcessorCount);
        Budget = new(options.Time?.TotalSeconds ?? 60, cancellation);
        Progress = progress;
        Require(Runs is null or >= 1, "runs", "at least 1", Runs ?? 0);
        Require(Precision is > 0 and < 1, "precision", "between 0 and 1, such as 0.01 for 1%", Precision);
        Require(Confidence is > 0 and < 1, "confidence", "between 0 and 1, such as 0.95", Confidence);
        Require(Budget.Seconds > 0, "time", "above 0 seconds", Budget.Seconds);
        Require(Threads is >= 1 and <= MostThreads, "threads", $"from 1 to {MostThreads}", Threads);
        Require(Estimator.Bias is > 0 and < 1, "bias", "between 0 and 1", Estimator.Bias);
        Require(Estimator.Factor is null or (> 0 and < double.PositiveInfinity), "factor", "above 0", Estimator.Factor ?? 0);
        Require(Estimator.States is null or >= 1, "states", "at least 1", Estimator.States ?? 0);
    }

    public string Name { get; }

    public Question Question => question ?? throw new InvalidOperationException("This job has no model.");

    public Chain Chain => Question.Chain;

    public Quantity Quantity => Question.Quantity;

    /// <summary>The estimator that the result names. A method that settles an open choice records it here.</summary>
    public Estimator Estimator { get; set; }

    /// <summary>What a sampled result rests on. Only the default estimator earns more than this first value.</summary>
    public Basis Basis { get; set; } = Basis.Sampled;

    public long? Runs { get; }

    public double Precision { get; }

    public double Confidence { get; }

    public long Seed { get; }

    public int Threads { get; }

    public Budget Budget { get; private init; }

    public IProgress<EstimateProgress>? Progress { get; }

    /// <summary>Warnings from preparation, which the result carries.</summary>
    public List<Warning> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>The most work that sampling may do, in steps. Reaching it counts as a spent budget.</summary>
    public long Allowance { get; init; } = long.MaxValue;

    /// <summary>Whether to compare the result of a published method with an independent one.</summary>
    public bool CrossChecks { get; init; } = true;

    /// <summary>
    /// Shown the values of the runs that count, a block at a time, with the number of their part. Threads call it at once.
    /// </summary>
    public Action<int, ReadOnlySpan<double>>? Observer { get; init; }

    /// <summary>The plan that was sampled and the mean of each of its parts, for a study that looks further into the runs.</summary>
    public (Plan Plan, double[] Means)? Sampled { get; set; }

    /// <summary>Told between batches how many steps another way to the result may take. If it finds the result, sampling ends.</summary>
    public Func<double, Estimate?>? Rival { get; set; }

    /// <summary>The same job for another question with the same answer. The two share their budget, warnings and notes.</summary>
    public Job For(Question other)
    {
        var copy = (Job)MemberwiseClone();
        copy.question = other;
        return copy;
    }

    /// <summary>The job as it was asked, for another question, in the time that is left.</summary>
    public Job Anew(Question other) => new(other, options, Progress, default)
    {
        Budget = Budget.Rest(),
        Allowance = Allowance,
        CrossChecks = CrossChecks,
    };

    /// <summary>A random stream that nothing else in this job uses.</summary>
    public int NextPilotStream() => pilotStream++;

    /// <summary>Runs a stage of preparation. If that passes its share of the time, the job goes on with what it has, and says so.</summary>
    public void Prepare(Action stage)
    {
        const string Note = "Preparation was cut short to leave time for runs, so the same seed may give another result.";
        if (!Budget.TryPrepare(stage) && !Notes.Contains(Note))
        {
            Notes.Add(Note);
        }
    }

    /// <summary>A result with this job's name, estimator, warnings and notes.</summary>
    public Estimate Result(double value, double low, double high) => new()
    {
        Measure = Name,
        Estimator = Estimator,
        Basis = Basis,
        Value = value,
        Low = low,
        High = high,
        Seconds = Budget.Elapsed,
        Warnings = [.. Warnings],
        Notes = [.. Notes],
    };

    /// <summary>A result that follows from the chain's structure, with its reason.</summary>
    public Estimate Certain(double value, string reason)
    {
        Notes.Add(reason);
        return Result(value, value, value) with { Basis = Basis.Exact };
    }

    /// <summary>A job for the same measure by the default estimator, on other random streams, within a bounded amount of work.</summary>
    public Job SecondOpinion(double precision, long allowance, Budget budget) =>
        new(Question, new() { Estimator = new(Method.Zva), Precision = precision, Seed = ~Seed, Threads = Threads }, null, default)
        {
            Allowance = allowance,
            Budget = budget,
        };

    private static void Require(bool holds, string option, string rule, double value)
    {
        if (!holds)
        {
            throw Errors.BadOption(option, rule, value);
        }
    }
}
