using Zva.Dsl.Expressions;

namespace Zva.Dsl.Binding;

/// <summary>The units, which count in hours.</summary>
internal static class Units
{
    /// <summary>A number of a unit, or null if there is no such unit. Small units divide, so that 90 minutes is exactly 1.5.</summary>
    public static Expr? Apply(Expr number, string unit) => unit switch
    {
        "%" => Make.Divide(number, Make.Number(100)),
        "fit" or "fits" => Make.Divide(number, Make.Number(1e9)),
        "second" or "seconds" => Make.Divide(number, Make.Number(3600)),
        "minute" or "minutes" => Make.Divide(number, Make.Number(60)),
        "hour" or "hours" => number,
        "day" or "days" => Make.Multiply(number, Make.Number(24)),
        "week" or "weeks" => Make.Multiply(number, Make.Number(168)),
        "year" or "years" => Make.Multiply(number, Make.Number(8760)),
        _ => null,
    };
}
