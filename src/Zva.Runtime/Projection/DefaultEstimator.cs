using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Exact;
using Zva.Projection.Sampling;
using Zva.Projection.Structure;

namespace Zva.Projection;

/// <summary>
/// The estimator <c>zva</c> without options. It writes a measure in terms of passages or missions, has the <see cref="SamplerSearch"/> find
/// a sampler for each, and hands the plan to the driver. Where cycles or the horizon hold too many jumps, the plan is one of
/// <see cref="WarmUpPlans"/>.
/// </summary>
internal sealed class DefaultEstimator(Job job, Chain chain, Dictionary<Chain, ModelStructure> structures)
{
    /// <summary>Steps that take about a second.</summary>
    private const double Quick = 2e7;
    private const double Slow = 5 * Quick;

    private readonly Quantity quantity = job.Quantity;
    private readonly List<Candidate> chosen = [];

    private WarmUpPlans Settled => new(job, Structure(chain), mission => Choose(Expectation.Of(mission), mission));

    private string Shorter => quantity.Asked switch
    {
        MeasureKind.Average => "accumulated(E within T)",
        MeasureKind.Frequency => "unreliability(T)",
        _ => "interval_unavailability(T)",
    };

    public static Estimate Estimate(Job job) => new DefaultEstimator(job, job.Chain, []).Run();

    private Estimate Run()
    {
        if (quantity.Kind == MeasureKind.StaticUnreliability && EnvelopeSampler.TryMake(job) is { } enveloped)
        {
            job.Basis = Basis.Bounded;
            return Driver.Sample(job, Plan.Probability(enveloped) with { Ceiling = enveloped.GreatestValue * (1 + 1e-9) });
        }

        if (quantity.Kind == MeasureKind.Unavailability && Structure(chain).TimeScales.FirstOneWay is >= 0 and var oneWay)
        {
            string reason = $"If {chain.Variables[oneWay].Name} changes, the chain may never return to its start.";

            // The rates before old age may decide where another one-way variable ends.
            return OldAge.TryRestart(chain) is { } aged && Structure(aged).TimeScales.FirstOneWay < 0
                ? new DefaultEstimator(job, aged, structures).Run()
                : LongRunWithoutCycles(reason);
        }

        try
        {
            return Sample(quantity.Kind switch
            {
                MeasureKind.StaticUnreliability =>
                    Plan.Probability(Sampler(new Mission(StaticChain.Of(chain), Loss.DownAtEnd, quantity.Target, 1))),
                _ when quantity.IsTimed => (Settled.IsMissionLong() ? Settled.Timed() : null) ?? Plans.Timed(chain, quantity, Sampler),
                MeasureKind.Mttf when Settled.AreCyclesLong() => RegenerativeUnless(Settled.Mttf()),
                MeasureKind.Unavailability when Settled.AreCyclesLong() => RegenerativeUnless(Settled.Unavailability()),
                _ => RegenerativeUnless(null),
            });
        }
        catch (StructureException found)
        {
            return Conclude(found);
        }
    }

    private Estimate Conclude(StructureException found)
    {
        switch (quantity.Kind, found.Finding)
        {
            case (MeasureKind.Mttf, _) or (MeasureKind.Accumulated, Finding.Endless):
                return job.Certain(double.PositiveInfinity, found.Message);
            case (MeasureKind.Accumulated, _):
                return TotalWithoutCycles();
            case (MeasureKind.Unavailability, not Finding.Unreachable):
                return LongRunWithoutCycles(found.Message);
            default:
                return job.Certain(0, found.Message);
        }
    }

    /// <summary>An accumulated total, as one passage that only its condition ends.</summary>
    private Estimate TotalWithoutCycles()
    {
        try
        {
            var passage = new Passage(chain, Reward.Formula, quantity.Target, quantity.Target, quantity.Rate);
            return Sample(new([Choose(Expectation.Of(passage), null).Sampler], means => means[0]));
        }
        catch (StructureException found)
        {
            return job.Certain(found.Finding == Finding.Endless ? double.PositiveInfinity : 0, found.Message);
        }
    }

    /// <summary>The unavailability of a chain that leaves its start for good.</summary>
    private Estimate LongRunWithoutCycles(string reason)
    {
        try
        {
            var plan = ExactSolver.TryRecurrentStart(job) is { } restarted
                ? Plans.Regenerative(restarted, quantity, Sampler, Sampler)
                : Settled.Unavailability();
            if (plan is not null)
            {
                return Sample(plan);
            }
        }
        catch (StructureException found) when (found.Finding == Finding.Unreachable)
        {
            return job.Certain(0, found.Message);
        }
        catch (StructureException found)
        {
            reason = found.Message;
        }

        return Solved(ExactSolver.TrySolveFully) ?? throw Errors.CannotServe(
            $"{reason} Its long-run behaviour is too slow to sample, and it is too large to solve.",
            $"Ask for {Shorter}, with the system's life for T.");
    }

    /// <summary>The plan by cycles, unless one by a warm-up is quick, or at least quicker.</summary>
    private Plan RegenerativeUnless(Plan? settled)
    {
        if (settled is not null && Work(settled) <= Quick * chain.StepsPerJump)
        {
            return settled;
        }

        var regenerative = Plans.Regenerative(chain, quantity, Sampler, Sampler);
        return settled is null || Work(regenerative) < Work(settled) ? regenerative : settled;
    }

    /// <summary>The exact answer, if there is one: the way out for a small chain whose runs hold billions of jumps.</summary>
    private Estimate? Solved(Func<Job, Estimate?> solve)
    {
        const string Note = "Sampling would be too slow or in doubt, so the chain was solved exactly instead of sampled.";
        Estimate? exact = null;
        job.Prepare(() => exact = solve(job));
        return exact is null ? null : exact with { Estimator = new(Method.Exact), Notes = [.. exact.Notes, Note] };
    }

    private double Work(Plan plan) => Behind(plan).Sum(candidate => candidate.Work);

    private IEnumerable<Candidate> Behind(Plan plan) => plan.Parts.Select(part => chosen.First(candidate => candidate.Sampler == part));

    private Estimate Sample(Plan plan)
    {
        double leftOut = Behind(plan).Max(candidate => candidate.LeftOut);
        plan = leftOut > plan.Bias ? plan with { Bias = plan.Bias + leftOut, BiasWarning = Warnings.CutsLeftOut } : plan;
        var assessment = new Assessment(job, plan, [.. Behind(plan)], expectation => Structure(expectation.Chain));
        bool isPoor = Work(plan) > Slow || Behind(plan).Any(part => part.LeavesOutCuts) || assessment.Doubt is not null;
        if (isPoor && job.Rival is null && Solved(ExactSolver.TrySolveCheaply) is { } exact)
        {
            return exact;
        }

        if (quantity.Kind is MeasureKind.Mttf or MeasureKind.Accumulated
            && Behind(plan).Last().Guide is { Projections: { Expectation.IsCycle: true, IsExact: false } } failure
            && Reachability.SeemsTrapped(failure, job.Budget))
        {
            job.Warnings.Add(Warnings.MayNeverEnd(failure.Projections.Modes.Length));
        }

        job.Basis = assessment.Basis;
        job.Warnings.AddRange(assessment.Doubt is { } doubt ? [doubt] : []);
        var estimate = Driver.Sample(job, plan with { MostFruitlessSteps = (long)Quick });
        return estimate.Basis == Basis.Exact ? estimate : assessment.Widen(estimate);
    }

    private Sampler Sampler(Passage passage)
    {
        bool isCycle = quantity.Kind is not (MeasureKind.CycleFailure or MeasureKind.Probability);
        return Choose(Expectation.Of(passage) with { IsCycle = isCycle }, null).Sampler;
    }

    private Sampler Sampler(Mission mission) => Choose(Expectation.Of(mission), mission).Sampler;

    private Candidate Choose(Expectation expectation, Mission? mission)
    {
        chosen.Add(new SamplerSearch(job, expectation, mission, Structure(expectation.Chain)).Choose());
        return chosen[^1];
    }

    private ModelStructure Structure(Chain of) => structures.TryGetValue(of, out var known) ? known : structures[of] = new(of);
}
