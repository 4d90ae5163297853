using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Benchmarks.Support;

/// <summary>
/// Counts the jumps that one thread makes in a chain. The engine's own steps will not do, since a jump of a wide model counts as many.
/// </summary>
internal sealed class JumpCounter : IKernelUser<Chain>
{
    public long Jumps { get; private set; }

    /// <summary>The same measure, on a chain that reports to this counter.</summary>
    public Measure Watch(Measure measure) =>
        new(measure.Model, measure.Question with { Built = new(measure.Chain.Specialize(this)), Table = null });

    public Chain Use<TKernel>(Chain<TKernel> chain)
        where TKernel : struct, IKernel => new Chain<Counted<TKernel>>(new(chain.Kernel, this), chain.Description);

    /// <summary>A chain derives its slots once after each jump.</summary>
    private struct Counted<TKernel>(TKernel kernel, JumpCounter counter) : IKernel
        where TKernel : struct, IKernel
    {
        public void Derive(int[] slots)
        {
            counter.Jumps++;
            kernel.Derive(slots);
        }

        public double Rate(int command, int[] slots) => kernel.Rate(command, slots);

        public void Rates(int[] slots, Span<double> rates) => kernel.Rates(slots, rates);

        public double Order(int command, int[] slots) => kernel.Order(command, slots);

        public void Update(int command, int[] slots, Span<double> values) => kernel.Update(command, slots, values);

        public bool Holds(int condition, int[] slots) => kernel.Holds(condition, slots);

        public double Value(int formula, int[] slots) => kernel.Value(formula, slots);
    }
}
