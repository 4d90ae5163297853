using Zva.Chains;
using Zva.Engine;
using Zva.Projection.Sampling;
using Zva.Projection.Solving;
using Zva.Projection.Structure;

namespace Zva.Projection;

/// <summary>
/// Finds the sampler of one expectation. At each of the <see cref="DetailLevels"/> it projects, solves and makes pilot runs. It stops when
/// the best sampler has passed its audit, and a finer projection would cost more than it could save. Work is counted, not timed, so the
/// choice is the same on every machine.
/// </summary>
internal sealed class SamplerSearch(Job job, Expectation expectation, Mission? mission, ModelStructure structure)
{
    /// <summary>A guess this good is kept, whatever its runs cost.</summary>
    private const double GoodVariance = 0.1;

    /// <summary>
    /// A guess worse than this is not trusted to have shown its tail, so finer ones are tried even if its runs are cheap.
    /// </summary>
    private const double PoorVariance = 2;

    /// <summary>Plain runs compete where the guess is above this.</summary>
    private const double NotRare = 0.01;

    /// <summary>Plain runs of a cycle's length have a longer tail than a pilot shows, so their work counts this many times.</summary>
    private const double PlainHandicap = 4;

    /// <summary>Exploring, bounding, solving and piloting take about this many times a detail's limit on exploring.</summary>
    private const long LevelCost = 8;

    /// <summary>Where runs of a whole chain take more steps than this, it pays to remove its cycles.</summary>
    private const long LongRun = 400;

    /// <summary>Runs of more jumps than this are too long to reach 1% in seconds.</summary>
    private const long MostJumps = 20_000;

    /// <summary>How often a level is built again with the classes that its audit blamed kept apart.</summary>
    private const int MostRefinements = 3;

    /// <summary>An audit is this many times longer if nothing else stands behind a projection, or if an earlier one has failed.</summary>
    private const int LongerAudit = 2;

    private readonly long longestRun = MostJumps * expectation.Chain.StepsPerJump;
    private readonly List<Candidate> candidates = [];

    private Projector Projector { get; } = new(job, expectation, structure);

    /// <summary>
    /// The cheapest candidate. Those that are known to miss something come last, such as one whose pilot is below another's.
    /// </summary>
    private Candidate? Best => candidates.MinBy(candidate => (
        candidate.Most < candidates.Max(other => other.Least),
        double.IsInfinity(candidate.Work),
        candidate.IsBlind || candidate.MissesCosts || (candidate.Guide.IsPlain && Projector.Trap is not null),
        candidate.LeavesOutCuts,
        candidate.Work * (candidate.Guide.IsPlain && !candidate.IsBounded ? PlainHandicap : 1)));

    /// <summary>The best sampler. If preparation runs out of its share of the time, it is the best so far, or else plain runs.</summary>
    public Candidate Choose()
    {
        job.Prepare(() =>
        {
            DetailLevels.Search(expectation, structure, Try);
            if (expectation.SeeksTarget && candidates.All(candidate => candidate.Guide.IsPlain && double.IsInfinity(candidate.Work)))
            {
                Reachability.Require(expectation, structure, Projector.Modes, job.Budget);
            }

            if (Best is null or { IsBlind: true } or { LeavesOutCuts: true })
            {
                TryPlain();
            }
        });
        job.Prepare(AuditBest);
        var chosen = Best ?? new(job, new GuidedSampler(Guide.Plain(expectation, mission), mission));
        chosen.MissesLongStays = expectation.IsUnbounded && !chosen.IsTooLong && candidates.Any(other =>
            other is { IsTooLong: true, Guide.IsPlain: false } && (chosen.Guide.IsPlain || other.Guess > chosen.Most));
        return chosen;
    }

    private static bool IsEnough(Candidate best, Detail next) => best switch
    {
        { IsBlind: true } or { IsTooLong: true } or { MissesCosts: true } => false,
        { RelativeVariance: <= GoodVariance, HidesPaths: false } => true,
        _ => (best.RelativeVariance <= PoorVariance || best.IsBounded) && best.Work <= LevelCost * next.MostWork,
    };

    private bool Try(Detail detail)
    {
        if (Best is { } best && IsEnough(best, detail))
        {
            AuditBest();
            if (IsEnough(Best, detail))
            {
                return false;
            }
        }

        // Runs that are too long under a whole projection, or under two others, are shortened only by the removal of cycles. The length
        // of a mission owes so little to the guess that plain runs count as one of the two.
        var tried = candidates.Where(candidate => !candidate.Guide.IsPlain || mission is not null);
        bool areLong = Best is { IsTooLong: true } && tried.Sum(candidate => candidate.Guide.Projections.Detail.IsWhole ? 2 : 1) >= 2;
        if (areLong && !(detail.IsWhole && mission is null))
        {
            return false;
        }

        var guide = TryGuide(detail);
        bool isCommon = !expectation.SeeksTarget || guide is null || expectation.Earning is FormulaEarning
            || guide.Total / expectation.Scale / (mission?.Loss == Loss.TimeDown ? mission.Horizon : 1) > NotRare;
        if (isCommon && !detail.IsWhole && Best?.RelativeVariance is not <= GoodVariance)
        {
            TryPlain();
        }

        return guide is not null;
    }

    /// <summary>Audits the best candidate until one that has been audited is best. A failed audit first refines its projection.</summary>
    private void AuditBest()
    {
        for (int refinements = 0; Best is { NeedsAudit: true } best;)
        {
            int known = structure.SuspectCount;
            var detail = best.Guide.Projections.Detail;
            bool isSuspect = !detail.IsProved || candidates.Any(candidate => candidate.HidesPaths);
            structure.Blame(best.RunAudit(structure.Peers, isSuspect ? LongerAudit : 1));
            if (structure.SuspectCount > known && !best.Guide.IsPlain && refinements++ < MostRefinements)
            {
                TryGuide(detail with { MostCells = 2 * detail.MostCells, MostWork = 2 * detail.MostWork });
            }
        }
    }

    private Guide? TryGuide(Detail detail)
    {
        var projections = Projector.TryBuild(detail);
        if (projections is { IsExact: true })
        {
            Reachability.Require(projections);
        }

        if (projections is not { HasRoute: true } || Guide.TrySolve(projections, mission, job) is not { } guide)
        {
            return null;
        }

        if (expectation.SeeksTarget && guide.Total / expectation.Scale < UnderflowException.Smallest / 100)
        {
            throw new UnderflowException();
        }

        if (candidates.Any(known => known.Guide.Total == guide.Total && known.Guide.Projections.IsExact == projections.IsExact))
        {
            // It is the same guess, whose audit must not get a second chance.
            return guide;
        }

        bool canRemoveCycles = projections.IsExact && mission is null;
        var candidate = new Candidate(job, guide, new GuidedSampler(guide, mission), canRemoveCycles ? LongRun : longestRun);
        if (canRemoveCycles && candidate.Work > detail.LeastRuns * LongRun / 2)
        {
            var loopFree = LoopFreeSampler.TryCreate(projections, job.Budget);
            candidate = loopFree is null ? candidate : new(job, guide, loopFree, longestRun);
        }

        candidates.Add(candidate);
        return guide;
    }

    private void TryPlain()
    {
        if (!candidates.Any(candidate => candidate.Guide.IsPlain))
        {
            var guide = Guide.Plain(expectation, mission);
            candidates.Add(new(job, guide, new GuidedSampler(guide, mission), longestRun));
        }
    }
}
