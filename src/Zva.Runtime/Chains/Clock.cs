using Zva.CompilerServices;
using Zva.Statistics;

namespace Zva.Chains;

internal enum ClockKind
{
    /// <summary>One for each working unit. A <c>set</c> takes one in service at random.</summary>
    Life,

    /// <summary>One for each failed unit, or one for all. A <c>set</c> takes the oldest.</summary>
    Repair,

    /// <summary>One while its condition holds.</summary>
    After,

    /// <summary>One that never stops. It fires only where its condition holds.</summary>
    Every,
}

/// <summary>
/// The clocks of a command whose time is not exponential, as a line in which the first few run at one speed and the others at another.
/// The command's rate is their total speed over their mean, times its probability if it is an outcome. That chain is the model's twin.
/// </summary>
/// <param name="Kind">What they time.</param>
/// <param name="Law">The age at which each rings.</param>
/// <param name="Count">The number of clocks. The rest may be evaluated only where there are some.</param>
/// <param name="Running">The number of those in front.</param>
/// <param name="Speed">Their speed.</param>
/// <param name="Idle">The speed of the others.</param>
internal sealed record Clock(ClockKind Kind, Distribution Law, Expression Count, Expression Running, Expression Speed, Expression Idle)
{
    /// <summary>The place and the member of its declaration, which the outcomes of one clock share.</summary>
    public (int Line, int Column, int Member) Identity { get; init; }

    /// <summary>When a schedule first rings.</summary>
    public double First { get; init; }

    public Clock Rewrite(Func<Expression, Expression> rewrite) =>
        this with { Count = rewrite(Count), Running = rewrite(Running), Speed = rewrite(Speed), Idle = rewrite(Idle) };
}
