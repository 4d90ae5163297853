using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

/// <summary>What is known of a number beyond its rounded value.</summary>
/// <param name="NearOne">Its distance from 1, if that can be had without a subtraction.</param>
/// <param name="Loss">A subtraction that has cost it most of its digits.</param>
/// <param name="Absorbs">Whether some part of it is so much smaller than another that rounding may have dropped it.</param>
internal sealed record Accuracy(NearOne? NearOne, Cancellation? Loss, bool Absorbs)
{
    public static Accuracy Plain { get; } = new(null, null, false);
}

/// <summary>A number that may be close to 1.</summary>
/// <param name="Complement">1 minus the number, which is written only if something needs it.</param>
/// <param name="IsKept">Whether that has its digits, with the values that the parameters have.</param>
/// <param name="IsRounded">Whether the number itself may have lost them, so that its powers and logarithms need the complement.</param>
/// <param name="Nesting">How often the complement repeats parts that repeat theirs.</param>
internal sealed record NearOne(Lazy<Expr> Complement, Lazy<bool> IsKept, bool IsRounded, int Nesting);

/// <summary>A subtraction of nearly equal numbers, and the error that it leaves in a value that depends on it.</summary>
internal sealed record Cancellation(string Text, SourceSpan Span, double Error);
