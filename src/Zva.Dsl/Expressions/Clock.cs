namespace Zva.Dsl.Expressions;

/// <summary>A distribution or a schedule, under its name in the table. Its arguments read no state.</summary>
internal sealed record Law(string Name, IReadOnlyList<Expr> Arguments);

/// <summary>The clocks of one command, as a line in which the first few run at one speed, and the others at another.</summary>
/// <param name="Kind">Its name in the table: <c>life</c>, <c>repair</c>, <c>after</c> or <c>every</c>.</param>
/// <param name="Law">The age at which each rings.</param>
/// <param name="Count">The number of clocks. The rest may be evaluated only where there are some.</param>
/// <param name="Running">The number of those in front.</param>
/// <param name="Speed">Their speed.</param>
/// <param name="Idle">The speed of the others.</param>
internal sealed record Clock(string Kind, Law Law, Expr Count, Expr Running, Expr Speed, Expr Idle)
{
    public Clock Rewrite(Func<Expr, Expr> rewrite) =>
        new(Kind, Law, rewrite(Count), rewrite(Running), rewrite(Speed), rewrite(Idle));
}
