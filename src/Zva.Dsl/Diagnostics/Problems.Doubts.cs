using Zva.Dsl.Text;

namespace Zva.Dsl.Diagnostics;

internal static partial class Problems
{
    public static Problem DownAtStart() => new(501,
        "The system is down in its starting state, when every unit works. Check that the condition says when it has failed, not when it works.");

    public static Problem AffectsNothing(string name) => new(502,
        $"{Quote(name)} affects nothing: neither 'down' nor a measure reads it, directly or through a rate. Use it in one, or remove it.");

    public static Problem UnusedParameter(string name) =>
        new(503, $"The parameter {Quote(name)} is never used, so setting it changes nothing. Use it, or remove it.");

    public static Problem UnitIsDeclared(string unit) =>
        new(504, $"After a value, '{unit}' is the unit, not your own '{unit}'. Write '* {unit}' if you mean your own, or rename it.");

    public static Problem TimeAsRate(string keyword, string text, string rate) =>
        new(505, $"{Quote(text)} is a time, but '{keyword}' takes a rate, which is one over the mean time. Write {Quote(rate)}.");

    public static Problem NotARate(string keyword, string text, string kind, string example) =>
        new(505, $"{Quote(text)} is {kind}, but '{keyword}' takes a rate. Divide a pure number by one time, as in {Quote(example)}.");

    public static Problem PercentageAsRate(string text, string example) =>
        new(506, $"{Quote(text)} is a percentage with no period, so as a rate it counts per hour. Give the period, as in {Quote(example)}.");

    public static Problem NotATime(string measure, string text, string kind, string example) =>
        new(507, $"{Quote(text)} is {kind}, but '{measure}' takes a time. Write a time, such as {Quote(example)}.");

    public static Problem HasUnits(string text, string kind, string what) =>
        new(508, $"{Quote(text)} is {kind}, but {what} is a pure number. Cancel its units, as in 'size / bit' or 'rate * 1 year'.");

    public static Problem HasSize(string text) => new(508,
        $"A unit of size is left over in {Quote(text)}, so it counts in bytes. "
        + "Write '(1 - ber)^(size / bit)' where 'ber' has no unit, and 'ber * size' where it is 'per bit'.");

    public static Problem UnlikeTerms(string text, string kind, string otherText, string otherKind) =>
        new(508, $"{Quote(text)} is {kind}, but {Quote(otherText)} is {otherKind}, so they cannot be added. Check their units.");

    public static Problem BareTime(string text, string example) =>
        new(509, $"{Quote(text)} has no unit, so it counts in hours. Give it one, as in {Quote(example)}.");

    public static Problem BareValue(string name, string text, string declared, string counts) =>
        new(510, $"{Quote(name)} is declared as {Quote(declared)}, but {Quote(text)} has no unit, so it {counts}. Give it a unit.");

    public static Problem UnlikeValue(string name, string text, string kind, string declared, string declaredKind) => new(510,
        $"{Quote(name)} is declared as {Quote(declared)}, which is {declaredKind}, but {Quote(text)} is {kind}. Give it in the same terms.");

    public static Problem IdleCrew(string name) =>
        new(511, $"The crew {Quote(name)} repairs nothing, so it limits nothing. Add {Quote("by " + name)} to a repair, or remove it.");

    public static Problem NoSpares(string name, double active, double units) => new(512,
        $"'active' is {Numeral.Of(active)}, but {Quote(name)} has only {Numeral.Of(units)}, so no unit is a spare. "
        + "It is the number in service, out of the count in brackets.");

    public static Problem HidesUnit(string name) =>
        new(513, $"Your own {Quote(name)} hides the unit, so '/ {name}' does not divide by that time. Rename it, or make it a time.");

    public static Problem LostDigits(string text) => new(514,
        $"{Quote(text)} subtracts numbers that are nearly equal, so over half of its 16 digits are lost. "
        + "Write the small difference directly, as a sum of its cases.");

    public static Problem TriedAgain(string name) => new(515,
        $"The outcomes of {Quote(name)} may add up to less than 1. It then stays enabled, and is tried again at once until one of them "
        + "happens. Add an 'otherwise' that ends its condition.");

    public static Problem TooCloseToOne(string name, string text) =>
        new(514, $"{Quote(text)} is too close to 1 for {Quote(name)} to keep its digits. Make its complement the parameter.");
}
