using System.Buffers;
using System.Collections.Concurrent;
using Zva.CompilerServices;

namespace Zva.Chains;

/// <summary>The rate at which a weighted measure earns while its target holds. Threads may share it.</summary>
internal abstract class Earning
{
    /// <summary>A bound on the rate, which may be infinite.</summary>
    public abstract double Most { get; }

    public static Earning? Of(Chain chain, Quantity quantity) =>
        !quantity.IsWeighted ? null : quantity.Rate is { } rate ? new FormulaEarning(chain, rate) : new ExitEarning(chain, quantity.Target);

    /// <summary>The rate in a state where the target holds.</summary>
    public abstract double In(int[] state);

    /// <summary>The rate in any state, if one mode were the whole target.</summary>
    public abstract double In(int[] state, Shape mode);
}

/// <summary>The value of the user's expression.</summary>
internal sealed class FormulaEarning(Chain chain, Formula rate) : Earning
{
    private readonly Lazy<double> most = new(() => new RateBounds(chain).Of(rate.Tree!()).High);

    public Formula Rate => rate;

    public override double Most => most.Value;

    public override double In(int[] state) => chain.Value(rate, state);

    /// <summary>The value comes first, so that a negative one is reported.</summary>
    public override double In(int[] state, Shape mode) => In(state) is > 0 and var value && mode.Holds(state, chain.InitialVariables) ? value : 0;
}

/// <summary>
/// The rate of coming back up. In the long run the system does that as often as it goes down, so its mean is the frequency of failure.
/// </summary>
internal sealed class ExitEarning(Chain chain, Condition down) : Earning
{
    /// <summary>With so few commands it is quicker to try them all than to find those that matter.</summary>
    private const int FewCommands = 32;

    private readonly int[] all = [.. Enumerable.Range(0, chain.Commands.Length)];
    private readonly ConcurrentDictionary<Shape, int[]> writers = [];
    private readonly Lazy<Shape[]> alternatives = new(() => [.. down.Shape.Alternatives]);
    private readonly Lazy<double> most = new(() =>
    {
        var bounds = new RateBounds(chain);
        return Enumerable.Range(0, chain.Commands.Length).Sum(command => bounds.Rate(command).High);
    });

    public override double Most => most.Value;

    /// <summary>Only a command that ends every alternative which holds can bring the system up, so any one of those will do.</summary>
    public override double In(int[] state)
    {
        foreach (var alternative in all.Length > FewCommands ? alternatives.Value : [])
        {
            if (alternative.Holds(state, chain.InitialVariables))
            {
                return Leaving(state, Writers(alternative), null);
            }
        }

        return Leaving(state, all, null);
    }

    public override double In(int[] state, Shape mode) => mode.Holds(state, chain.InitialVariables) ? Leaving(state, Writers(mode), mode) : 0;

    private int[] Writers(Shape shape) => writers.GetOrAdd(
        shape,
        static (shape, known) => shape.IsOfTests
            ? [.. shape.Reads.ToArray().SelectMany(variable => known.chain.Dependencies.Writers[variable]).Distinct().Order()]
            : known.all,
        (chain, all));

    private double Leaving(int[] state, int[] commands, Shape? mode)
    {
        int[] next = ArrayPool<int>.Shared.Rent(state.Length);
        double total = 0;
        foreach (int command in commands)
        {
            if (chain.Rate(command, state) is > 0 and var rate)
            {
                chain.Fire(command, state, next);
                total += mode?.Holds(next, chain.InitialVariables) ?? chain.Holds(down, next) ? 0 : rate;
            }
        }

        ArrayPool<int>.Shared.Return(next);
        return total;
    }
}
