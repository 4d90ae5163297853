using Zva.Budgets;
using Zva.Engine;
using Zva.Projection.Auditing;
using Zva.Projection.Sampling;
using Zva.Projection.Solving;
using Zva.Projection.Structure;
using Zva.Statistics;

namespace Zva.Projection;

/// <summary>A sampler that the <see cref="SamplerSearch"/> may choose, with what its pilot runs and its audit showed.</summary>
internal sealed class Candidate
{
    /// <summary>The share of the precision that the audit may leave to be missed. The interval allows for it.</summary>
    private const double MissedShare = 0.25;

    /// <summary>These show whether runs end at all.</summary>
    private const int FirstRuns = 16;

    /// <summary>A pilot has this many runs, unless they take more than <see cref="CostlyPilot"/> steps.</summary>
    private const int PilotRuns = 256;
    private const long CostlyPilot = 400_000;

    /// <summary>If their relative variance is above <see cref="CalmVariance"/>, it goes on for up to so many runs or steps.</summary>
    private const int MostPilotRuns = 4096;
    private const long CheapPilot = 150_000;
    private const double CalmVariance = 0.02;

    /// <summary>Fewer runs than this say nothing of a variance.</summary>
    private const int LeastToJudge = 32;

    /// <summary>Runs of more steps than this may be half as many. The interval's floor widens to match.</summary>
    private const double CostlyRun = 3000;

    /// <summary>The mean lies within this many standard errors of the pilot's, plus this many more runs as large as its largest.</summary>
    private const double MarginInErrors = 4.5;
    private const double MarginInLargest = 10;

    /// <summary>An audit gets the steps of this many runs, within limits of about 0.03 s and 0.5 s.</summary>
    private const int AuditRuns = 600;
    private const long LeastAudit = 600_000;
    private const long MostAudit = 10_000_000;

    /// <summary>The most steps, some tens of seconds, that are planned in order to meet the paths that an audit found.</summary>
    private const double MostStepsToCover = 4e8;

    private readonly Job job;
    private readonly double stepsPerRun;

    /// <param name="job">The job.</param>
    /// <param name="guide">The guide.</param>
    /// <param name="sampler">Its sampler.</param>
    /// <param name="longestRun">The mean steps of a run at which the pilot is given up.</param>
    public Candidate(Job job, Guide guide, Sampler sampler, long longestRun)
    {
        (this.job, Guide, Sampler) = (job, guide, sampler);
        LeftOut = guide.IsPlain ? 0 : guide.Projections.Modes.Sum(mode => mode.Unlisted * (guide.Start(mode) / guide.Total));
        var pilot = Pilot(longestRun);
        var tally = pilot.Tally;
        (Mean, stepsPerRun) = (tally.Mean, pilot.StepsPerRun);
        sampler.LeastRuns = guide.Projections.Detail.LeastRuns / (stepsPerRun > CostlyRun ? 2 : 1);
        IsTooLong = pilot.IsCutShort && tally.Count < LeastToJudge;
        if (tally.Count < LeastToJudge || !(Mean > 0))
        {
            return;
        }

        RelativeVariance = Math.Max(tally.RelativeVariance, UnseenVariance());
        if (guide.IsPlain && UnseenCost(tally) is > 0 and var cost)
        {
            // A state that n runs do not meet has a chance of up to 3 / n.
            double runs = 3 * cost / (MissedShare * job.Precision);
            MissesCosts = runs * stepsPerRun > MostStepsToCover;
            sampler.LeastRuns = MissesCosts ? sampler.LeastRuns : Math.Max(sampler.LeastRuns, (int)runs);
        }

        if (tally.EffectiveCount >= LeastToJudge && !pilot.IsCutShort)
        {
            double margin = (MarginInErrors * tally.StandardError) + (MarginInLargest * tally.Largest / tally.Count);
            (Least, Most) = (Mean - margin, Mean + margin);
        }
    }

    /// <summary>Plain runs without a pilot, for when there was no time to prepare anything.</summary>
    public Candidate(Job job, GuidedSampler plain) => (this.job, Guide, Sampler) = (job, plain.Guide, plain);

    public Guide Guide { get; }

    public Sampler Sampler { get; }

    /// <summary>The sum of the modes' values, as the projections give them.</summary>
    public double Guess => Guide.Total / Guide.Projections.Expectation.Scale;

    /// <summary>The mean of the pilot runs.</summary>
    public double Mean { get; }

    /// <summary>Whether most pilot runs did not end.</summary>
    public bool IsTooLong { get; }

    public double RelativeVariance { get; } = double.PositiveInfinity;

    /// <summary>The runs that the estimate is expected to take: a 95% interval is about two standard errors wide.</summary>
    public double Runs => Math.Max(Sampler.LeastRuns, 4 * RelativeVariance / (job.Precision * job.Precision));

    /// <summary>The steps that they take.</summary>
    public double Work => Math.Max(1, stepsPerRun) * Runs;

    /// <summary>A value that the pilot shows the result to be above.</summary>
    public double Least { get; }

    /// <summary>A value that this sampler's result will be below, unless it has a tail that the pilot did not see.</summary>
    public double Most { get; } = double.PositiveInfinity;

    /// <summary>What the cuts of a network that are not modes may add, relative to the guess.</summary>
    public double LeftOut { get; }

    /// <summary>Whether that leaves too little of the precision for sampling.</summary>
    public bool LeavesOutCuts => LeftOut > job.Precision / 2;

    /// <summary>Whether no run can be worth much more than those seen: it is 0 or 1, or it is steered by the solved chain itself.</summary>
    public bool IsBounded =>
        Sampler is GuidedSampler { IsZeroOrOne: true } || Guide.Projections is { IsExact: true, Expectation.Passage: not null };

    /// <summary>Whether there is a value to compare an audit's runs with, and no bound that makes one needless.</summary>
    public bool NeedsAudit => !IsBounded && Audit is null && Expected > 0;

    public Audit? Audit { get; private set; }

    /// <summary>Whether the audit found paths that the runs which the precision asks for would miss.</summary>
    public bool HidesPaths { get; private set; }

    /// <summary>Whether no affordable number of runs would meet them.</summary>
    public bool IsBlind => Audit?.Missed(Runs) > MissedShare * job.Precision;

    /// <summary>Whether another guide led to states in which runs stay too long to follow, and which this sampler's do not reach.</summary>
    public bool MissesLongStays { get; set; }

    /// <summary>Whether the measure has a term so large that states which plain runs never meet may decide it.</summary>
    public bool MissesCosts { get; }

    private double Expected => Mean > 0 ? Mean : IsTooLong ? Guess : 0;

    /// <summary>Audits the sampler, and asks for enough runs to meet what that finds. Returns the commands that lead to it.</summary>
    public int[] RunAudit(VariableClasses classes, int thoroughness)
    {
        double planned = Runs;
        long allowance = thoroughness * Math.Clamp((long)(AuditRuns * stepsPerRun), LeastAudit, MostAudit);
        Audit = new(job, (GuidedSampler)Sampler, classes, Expected, planned, allowance);
        HidesPaths = IsBlind;
        double runs = planned;
        while (Audit.Missed(runs) > MissedShare * job.Precision && runs * stepsPerRun < MostStepsToCover)
        {
            runs *= 2;
        }

        if (HidesPaths && Audit.Missed(runs) <= MissedShare * job.Precision)
        {
            Sampler.LeastRuns = (int)runs;
        }

        Sampler.Missed = IsBlind ? Sampler.Missed : Audit.Missed;
        return HidesPaths ? Audit.Suspects(planned) : [];
    }

    private Series Pilot(long longestRun)
    {
        var pilot = Series.Pilot(job, Sampler, FirstRuns, FirstRuns * longestRun);
        if (!pilot.IsCutShort)
        {
            long size = (long)Math.Clamp(CostlyPilot / pilot.StepsPerRun, 2 * LeastToJudge, PilotRuns);
            pilot.Extend(size, exactly: true, 2 * size * longestRun);
        }

        if (!pilot.IsCutShort && pilot.Tally.RelativeVariance is not < CalmVariance)
        {
            pilot.Extend((long)Math.Min(MostPilotRuns, CheapPilot / pilot.StepsPerRun), exactly: false, 4 * CheapPilot);
        }

        job.Budget.ThrowIfSpent();
        return pilot;
    }

    /// <summary>What a run may be worth, over the mean, if it meets a term that is larger than any rate that runs have met. Else 0.</summary>
    private double UnseenCost(Tally tally)
    {
        var expectation = Guide.Projections.Expectation;
        double largest = expectation.LargestTerm, seen = 0;
        if (largest > 0)
        {
            var worker = ((GuidedSampler)Sampler).NewWorker();
            worker.Witness = (state, _) => seen = Math.Max(seen, expectation.Chain.Value(expectation.Rate!, state));
            var (random, meter) = (new RandomStream(job.Seed, job.NextPilotStream(), 0), new Meter(job.Budget, CheapPilot));
            worker.Run(ref random, new double[MostPilotRuns], ref meter);
        }

        return largest <= seen ? 0 : largest / seen * (tally.Largest / Mean);
    }

    /// <summary>
    /// The result lies between the largest mode's value and the sum of all. A pilot that is a factor f outside has a tail that it has not
    /// seen: lognormal weights whose median is f below their mean have a variance of at least about (2 ln f)².
    /// </summary>
    private double UnseenVariance()
    {
        double largest = Guide.Projections.Modes.Max(Guide.Start) / Guide.Projections.Expectation.Scale;
        double factor = Guide.IsPlain ? 1 : Math.Max(1, Math.Max(largest / Mean, Mean / Guess));
        return Math.Pow(2 * Math.Log(factor), 2);
    }
}
