namespace Zva.Engine;

/// <summary>Samples a plan in growing batches, until its runs, its precision, its budget or the user ends it.</summary>
internal sealed class Driver
{
    /// <summary>Batches that grow by at least this much leave few chances to stop on a lucky variance.</summary>
    private const double LeastGrowth = 1.2;
    private const double MostGrowth = 4;

    /// <summary>How many times more runs to make when the precision is reached but the weights look doubtful.</summary>
    private const int Patience = 32;

    private readonly Job job;
    private readonly Plan plan;
    private readonly Series[] parts;
    private readonly double start;
    private long runsAtPrecision;

    private Driver(Job job, Plan plan)
    {
        (this.job, this.plan, start) = (job, plan, job.Budget.Elapsed);
        parts = [.. plan.Parts.Select((sampler, stream) => new Series(job, sampler, stream))];
    }

    /// <summary>The half-width that sampling must reach. If the bias leaves too little room, the result says so.</summary>
    private double Goal => Math.Max(job.Precision - plan.Bias, job.Precision / 4);

    private long StepsLeft => job.Allowance == long.MaxValue ? long.MaxValue : job.Allowance - parts.Sum(part => part.Steps);

    public static Estimate Sample(Job job, Plan plan) => new Driver(job, plan).Run();

    private static bool IsShort(Series part) => part.Tally.Count < part.Sampler.LeastRuns;

    private Estimate Run()
    {
        if (plan.Note is { } note)
        {
            job.Notes.Add(note);
        }

        // A small first batch of every part, so that a tight budget leaves a result.
        long[] totals = Array.ConvertAll(parts, _ => Math.Min(job.Runs ?? long.MaxValue, 128));
        while (true)
        {
            for (int i = 0; i < parts.Length; i++)
            {
                int part = i;
                if (totals[i] > parts[i].Tally.Count)
                {
                    Action<ReadOnlySpan<double>>? watch = job.Observer is { } observer ? values => observer(part, values) : null;
                    parts[i].Extend(totals[i], job.Runs is not null, StepsLeft, watch);
                }
            }

            var interval = new ConfidenceInterval(plan, parts, job.Confidence);
            bool isCutShort = parts.Any(part => part.IsCutShort);
            bool isDone = !isCutShort && IsDone(interval);
            job.Progress?.Report(new(Result(interval), isDone ? 1 : Fraction(interval)));
            if (isDone || isCutShort || job.Budget.IsSpent || StepsLeft <= 0)
            {
                return Finish(interval, isDone);
            }

            // A rival gets no more than what sampling still needs, nor much more than it has had.
            double steps = parts.Sum(part => part.Steps), left = steps * ((1 / Share(interval)) - 1);
            if (job.Rival?.Invoke(double.MinNumber(MostGrowth * steps, left)) is { } solved)
            {
                return solved;
            }

            totals = NextTotals(interval);
        }
    }

    private bool IsDone(ConfidenceInterval interval)
    {
        if (job.Runs is { } runs)
        {
            return parts.All(part => part.Tally.Count >= runs);
        }

        if (parts.Any(part => part.Tally.Mean == 0 && part.Steps > plan.MostFruitlessSteps))
        {
            return true;
        }

        if (parts.Any(IsShort) || !(interval.SamplingHalfWidth <= Goal))
        {
            return false;
        }

        runsAtPrecision = runsAtPrecision == 0 ? interval.Runs : runsAtPrecision;
        return interval.Runs >= Patience * runsAtPrecision || !Doubts(interval).Any();
    }

    private IEnumerable<Warning> Doubts(ConfidenceInterval interval) =>
        parts.SelectMany((part, i) => WeightChecks.Of(job, part, interval.Elasticities[i], interval.RelativeHalfWidth))
            .DistinctBy(warning => warning.Code);

    private long[] NextTotals(ConfidenceInterval interval)
    {
        if (job.Runs is { } runs)
        {
            return Array.ConvertAll(parts, part => Math.Min(runs, 2 * part.Tally.Count));
        }

        if (double.IsNaN(interval.SamplingHalfWidth))
        {
            return Array.ConvertAll(parts, part => part.Tally.Mean > 0 ? part.Sampler.LeastRuns : (long)(MostGrowth * part.Tally.Count));
        }

        if (parts.Any(IsShort))
        {
            return Array.ConvertAll(parts, part => Math.Min(part.Sampler.LeastRuns, (long)(MostGrowth * part.Tally.Count)));
        }

        if (interval.SamplingHalfWidth <= Goal)
        {
            return Array.ConvertAll(parts, part => 2 * part.Tally.Count);
        }

        // Each part is sampled in proportion to its deviation over the root of its cost, and the one furthest behind always grows.
        double[] errors =
            [.. parts.Select((part, i) => interval.Elasticities[i] * Math.Sqrt(part.Tally.RelativeVariance + (2.0 / part.Tally.Count)))];
        double variance = parts.Select((part, i) => errors[i] * errors[i] / part.Tally.Count).Sum();
        double allowed = 0.9 * variance * Math.Pow(Goal / interval.SamplingHalfWidth, 2);
        double effort = parts.Select((part, i) => errors[i] * Math.Sqrt(part.StepsPerRun)).Sum() / allowed;
        double[] growth = [.. parts.Select((part, i) => effort * errors[i] / Math.Sqrt(part.StepsPerRun) / part.Tally.Count)];
        return [.. parts.Select((part, i) =>
            (long)(part.Tally.Count * Math.Clamp(growth[i], growth[i] == growth.Max() ? LeastGrowth : 1, MostGrowth)))];
    }

    /// <summary>The share of the runs that have been made, as far as can be told.</summary>
    private double Share(ConfidenceInterval interval) => job.Runs is { } runs
        ? (double)interval.Runs / runs
        : Math.Min(Math.Pow(Goal / interval.SamplingHalfWidth, 2), parts.Min(part => (double)part.Tally.Count / part.Sampler.LeastRuns));

    private double Fraction(ConfidenceInterval interval) =>
        Math.Min(0.99, double.MaxNumber(Share(interval), job.Budget.Elapsed / job.Budget.Seconds));

    private Estimate Finish(ConfidenceInterval interval, bool isDone)
    {
        if (!isDone)
        {
            job.Warnings.Add(Warnings.Stopped(job, interval.Runs, interval.RelativeHalfWidth));
        }
        else if (job.Runs is null && interval.RelativeHalfWidth > job.Precision)
        {
            job.Warnings.Add(plan.BiasWarning(plan.Bias));
        }

        job.Warnings.AddRange(Doubts(interval));
        job.Sampled = (plan, Array.ConvertAll(parts, part => part.Tally.Mean));
        return Result(interval) with { Warnings = [.. job.Warnings] };
    }

    private Estimate Result(ConfidenceInterval interval) => job.Result(interval.Value, interval.Low, interval.High) with
    {
        Confidence = job.Confidence,
        Runs = interval.Runs,
        RelativeVariance = interval.RelativeVariance,
        SamplingSeconds = job.Budget.Elapsed - start,
        Steps = parts.Sum(part => part.Steps),
        Warnings = [],
    };
}
