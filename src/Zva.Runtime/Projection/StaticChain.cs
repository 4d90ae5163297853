using Zva.Chains;
using Zva.CompilerServices;
using Zva.Statistics;

namespace Zva.Projection;

/// <summary>
/// Turns a static model into a chain without repairs: a unit that fails at the rate -ln(1 - p) is failed at time 1 with probability p.
/// The timed sampler then serves static models too.
/// </summary>
internal sealed class StaticChain : IKernelUser<Chain>
{
    public static Chain Of(Chain model) => model.Specialize(new StaticChain());

    public Chain Use<TKernel>(Chain<TKernel> chain)
        where TKernel : struct, IKernel
    {
        var variables = Array.ConvertAll(chain.Variables, variable =>
            variable.Unreliability == 1 ? variable with { Initial = variable.High } : variable);
        int[] uncertain = [.. Enumerable.Range(0, variables.Length).Where(variable => variables[variable].Unreliability is > 0 and < 1)];
        var commands = Array.ConvertAll(uncertain, variable =>
            new Command(variables[variable].Name, true, default, Slots.Of(variable), [variable], 1));
        var units = Array.ConvertAll(uncertain, variable =>
            (variable, variables[variable].High, rate: variables[variable].Hazard));
        var description = chain.Description with
        {
            Variables = variables,
            Commands = commands,
            Expressions = () => [.. units.Select(unit => Text(unit.variable, unit.rate)), chain.Asked],
        };
        return new Chain<Kernel>(new(chain.Kernel, units), description);
    }

    private static Expression[] Text(int variable, double rate)
    {
        var up = Expression.Of("up", Expression.Variable(variable));
        return [Expression.Of(">", up, Expression.Number(0)), Expression.Of("*", up, Expression.Number(rate))];
    }

    /// <summary>
    /// Holds the model's kernel by its interface. With a type parameter, an ahead-of-time compiler would have to make the kernel of this
    /// kernel too, and so on without end.
    /// </summary>
    private readonly struct Kernel(IKernel model, (int Variable, int Count, double Rate)[] units) : IKernel
    {
        public void Derive(int[] slots) => model.Derive(slots);

        public double Rate(int command, int[] slots) =>
            (units[command].Count - slots[units[command].Variable]) * units[command].Rate;

        public void Rates(int[] slots, Span<double> rates)
        {
            for (int command = 0; command < units.Length; command++)
            {
                rates[command] = Rate(command, slots);
            }
        }

        public double Order(int command, int[] slots) => 0;

        public void Update(int command, int[] slots, Span<double> values) => values[0] = slots[units[command].Variable] + 1;

        public bool Holds(int condition, int[] slots) => model.Holds(condition, slots);

        public double Value(int formula, int[] slots) => model.Value(formula, slots);
    }
}
