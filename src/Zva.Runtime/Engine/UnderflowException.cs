namespace Zva.Engine;

/// <summary>Failure can happen, but its probability is too small for a double. The result says so, and is never 0.</summary>
internal sealed class UnderflowException : ArithmeticException
{
    /// <summary>The least value that a result may have.</summary>
    public const double Smallest = 1e-300;
}
