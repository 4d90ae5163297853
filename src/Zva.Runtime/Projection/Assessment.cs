using Zva.Chains;
using Zva.Engine;
using Zva.Projection.Structure;

namespace Zva.Projection;

/// <summary>Says what the samplers of a plan let its result rest on, and what is doubtful if that is too little.</summary>
/// <param name="job">The job.</param>
/// <param name="plan">Its plan.</param>
/// <param name="parts">The plan's samplers.</param>
/// <param name="structureOf">The structure of a sampler's chain.</param>
internal sealed class Assessment(Job job, Plan plan, Candidate[] parts, Func<Expectation, ModelStructure> structureOf)
{
    /// <summary>A trap is harmless if its share of the time is below this share of the precision, times the chance of being down.</summary>
    private const double HarmlessTrap = 0.05;

    /// <summary>The first reason to doubt the result, if there is one.</summary>
    public Warning? Doubt => field ??= parts.Select(DoubtOf).FirstOrDefault(warning => warning is not null);

    public Basis Basis => Doubt is not null ? Basis.Sampled
        : plan.Bias == 0 && parts.All(part => part.IsBounded) ? Basis.Bounded
        : Basis.Audited;

    private double Value => plan.Combine(Array.ConvertAll(parts, part => part.Mean));

    /// <summary>Widens a result by what the audit found, and its runs miss.</summary>
    public Estimate Widen(Estimate estimate)
    {
        double missed = parts.Where(part => part.IsBlind).Sum(part => part.Audit!.Missed(part.Runs));
        return missed == 0
            ? estimate
            : estimate with { Low = estimate.Low / (1 + missed), High = Math.Min(plan.Ceiling, estimate.High * (1 + missed)) };
    }

    private Warning? DoubtOf(Candidate part)
    {
        var expectation = part.Guide.Projections.Expectation;
        var chain = expectation.Chain;
        if (part.IsBounded)
        {
            return null;
        }

        // A projection's border lies beyond any trap that matters. Plain runs have no such guard, and runs that are cut short leave it out.
        if (expectation.IsUnbounded && (part.Guide.IsPlain || part.IsTooLong) && structureOf(expectation).TrapOf(expectation) is { } trap
            && !(trap.Share < HarmlessTrap * job.Precision * Math.Min(1, Value / (Earning.Of(chain, job.Quantity)?.Most ?? 1))))
        {
            return Warnings.Trapped(chain.Commands[trap.Command]);
        }

        return part switch
        {
            { MissesCosts: true } => Warnings.CostlyStates(expectation.Rate!),
            { MissesLongStays: true } => Warnings.LongStays(Suspect(part)),
            { Audit: null or { IsPossible: false } } => Warnings.Unaudited(job, Suspect(part)),
            { IsBlind: true } => Warnings.MissedPaths(Suspect(part), part.Audit.Missed(part.Runs)),
            { Audit.Untried: >= 0 and var untried } => Warnings.Unaudited(job, chain.Commands[untried]),
            _ => null,
        };
    }

    /// <summary>The command that the audit blames most, or else the one that is rarest at the start.</summary>
    private static Command Suspect(Candidate part)
    {
        var chain = part.Guide.Projections.Expectation.Chain;
        double Rate(int command) => chain.Rate(command, chain.Initial) is > 0 and var rate ? rate : double.PositiveInfinity;
        int[] blamed = part.Audit?.Suspects(part.IsBlind ? part.Runs : 0) ?? [];
        return chain.Commands[blamed.Length > 0 ? blamed[0] : Enumerable.Range(0, chain.Commands.Length).MinBy(Rate)];
    }
}
