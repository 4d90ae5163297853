using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;

namespace Zva.Methods.Static;

/// <summary>The published methods for static models.</summary>
internal static class StaticMethods
{
    public static Estimate Estimate(Job job)
    {
        if (job.Estimator.Method == Method.Crude)
        {
            return Driver.Sample(job, Plan.Probability(Sampler(job, Cover.Everything, 1)));
        }

        var cover = Cover.Of(job);
        if (cover.Breaks.Length == 0)
        {
            return job.Certain(0, "The system cannot be down: it is kept up by parts that never fail.");
        }

        if (cover.Probability < UnderflowException.Smallest)
        {
            throw new UnderflowException();
        }

        job.Notes.AddRange(EfficiencyCondition.Describe(job, cover));
        return VirtualRuns.Sample(job, cover.Probability, runs => Sampler(job, cover.Probability < 1 ? cover : Cover.Everything, runs));
    }

    private static Sampler Sampler(Job job, Cover cover, double runs) => job.Chain.Specialize(new Maker(job.Quantity.Target, cover, runs));

    private sealed class Maker(Condition down, Cover cover, double runs) : IKernelUser<Sampler>
    {
        public Sampler Use<TKernel>(Chain<TKernel> chain)
            where TKernel : struct, IKernel => new StaticSampler<TKernel>(chain, down, cover, runs);
    }
}
