namespace Zva.Methods.Untimed.Sampling;

/// <summary>The sampling probabilities of the memoryless methods in one state.</summary>
internal static class Steering
{
    /// <summary>The least chance, in all, of the jumps for which the guess is 0.</summary>
    private const double LeastUnguessedShare = 0.1;

    /// <summary>The least chance of a jump with a positive guess, relative to the likeliest jump.</summary>
    private const double LeastRatio = 1e-30;

    /// <summary>
    /// Failure biasing (Shahabuddin, 1994). Where both kinds are possible, failures get the probability <paramref name="bias"/> and other
    /// jumps the rest. Failures share theirs equally if balanced, and otherwise in proportion to p, as the other jumps always do.
    /// </summary>
    public static void BiasFailures(Span<LawJump> moves, double bias, bool isBalanced)
    {
        double failures = 0, others = 0;
        foreach (ref var move in moves)
        {
            move.Q = move.IsFailure && isBalanced ? 1 : move.P;
            (move.IsFailure ? ref failures : ref others) += move.Q;
        }

        double share = FailureShare(failures, others, bias);
        foreach (ref var move in moves)
        {
            move.Q = move.IsFailure ? share * (move.Q / failures) : (1 - share) * (move.Q / others);
        }
    }

    public static double FailureShare(double failures, double others, double bias) => others == 0 ? 1 : failures == 0 ? 0 : bias;

    /// <summary>
    /// Zero-variance approximation (L'Ecuyer and Tuffin, 2007): q(y) = p(y) v(y) / Σ p v. A guess of 0 is not believed. Such jumps keep
    /// half their probability in all, or a tenth if that is more, and share it half equally and half in proportion to p.
    /// </summary>
    public static void Guide(Span<LawJump> moves)
    {
        double largest = double.NegativeInfinity, unguessed = 0;
        int unguessedCount = 0;
        foreach (ref var move in moves)
        {
            move.Q = move.IsHopeless ? double.NegativeInfinity : Math.Log(move.P) + move.LogGuess;
            largest = Math.Max(largest, move.Q);
            if (!move.IsHopeless && double.IsNegativeInfinity(move.Q))
            {
                unguessed += move.P;
                unguessedCount++;
            }
        }

        if (double.IsNegativeInfinity(largest))
        {
            Spread(moves, unguessedCount);
            return;
        }

        double total = 0, share = unguessedCount == 0 ? 0 : Math.Max(LeastUnguessedShare, unguessed / 2);
        foreach (ref var move in moves)
        {
            total += move.Q = double.IsNegativeInfinity(move.Q) ? 0 : Math.Max(LeastRatio, Math.Exp(move.Q - largest));
        }

        foreach (ref var move in moves)
        {
            move.Q = move.Q > 0 || move.IsHopeless ? (1 - share) * move.Q / total : share * ((move.P / unguessed) + (1.0 / unguessedCount)) / 2;
        }
    }

    /// <summary>With no guess to go by, half of p stays, so that a run that cannot reach the target still ends.</summary>
    private static void Spread(Span<LawJump> moves, int hopeful)
    {
        foreach (ref var move in moves)
        {
            move.Q = hopeful == 0 ? move.P : (move.P + (move.IsHopeless ? 0 : 1.0 / hopeful)) / 2;
        }
    }
}
