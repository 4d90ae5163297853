using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>The kernel of a model with clocks. Its code gives their speeds, and this divides those by their means.</summary>
internal struct TwinKernel<TKernel>(TKernel kernel, FlatModel model) : IKernel
    where TKernel : struct, IKernel
{
    private readonly double[] factors = Array.ConvertAll(model.Rules, rule => 1 / rule.Clock?.Law.Mean ?? 1);

    public void Derive(int[] slots) => kernel.Derive(slots);

    public double Rate(int command, int[] slots) => Scaled(command, kernel.Rate(command, slots));

    public void Rates(int[] slots, Span<double> rates)
    {
        kernel.Rates(slots, rates);
        for (int command = 0; command < factors.Length; command++)
        {
            rates[command] = Scaled(command, rates[command]);
        }
    }

    public double Order(int command, int[] slots) => kernel.Order(command, slots);

    public void Update(int command, int[] slots, Span<double> values) => kernel.Update(command, slots, values);

    public bool Holds(int condition, int[] slots) => kernel.Holds(condition, slots);

    public double Value(int formula, int[] slots) => kernel.Value(formula, slots);

    /// <summary>A negative rate tells of a fault by its size.</summary>
    private readonly double Scaled(int command, double rate) => rate > 0 ? rate * factors[command] : rate;
}
