namespace Zva.Shared;

/// <summary>Finds the word that was probably meant.</summary>
internal static class Spelling
{
    private const int LongestWord = 200;

    /// <summary>Words that are a letter or two apart, and mean different things. One that holds another comes first.</summary>
    private static readonly string[] Meanings =
        ["unavailab", "availab", "unreliab", "reliab", "mttf", "mttr", "mtbf", "mttd", "min", "max", "pfd", "pfh"];

    /// <summary>The nearest candidate, if it differs by case alone or by about one slip in three letters. The first wins a tie.</summary>
    /// <remarks>It is never the name of another quantity, as <c>mttf</c> is to <c>mttr</c>.</remarks>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        string? best = null;
        int least = Math.Min(3, (word.Length + 1) / 3) + 1;
        string folded = word.ToLowerInvariant();
        foreach (string candidate in candidates)
        {
            if (candidate != word && Math.Abs(candidate.Length - word.Length) < least && word.Length <= LongestWord
                && Distance(folded, candidate.ToLowerInvariant(), least) is var distance && distance < least
                && distance < Math.Min(word.Length, candidate.Length)
                && !AreOpposites(folded, candidate.ToLowerInvariant())
                && (MeaningOf(folded) is not { } meant || (MeaningOf(candidate.ToLowerInvariant()) ?? meant) == meant))
            {
                (best, least) = (candidate, distance);
            }
        }

        return best;
    }

    private static bool AreOpposites(string a, string b) => a == "un" + b || b == "un" + a;

    private static string? MeaningOf(string folded) => Array.Find(Meanings, folded.Contains);

    /// <summary>The insertions, deletions, substitutions and swaps of neighbours between two words, or at least the bound.</summary>
    private static int Distance(string a, string b, int bound, int i = 0, int j = 0)
    {
        while (i < a.Length && j < b.Length && a[i] == b[j])
        {
            (i, j) = (i + 1, j + 1);
        }

        if (i == a.Length || j == b.Length)
        {
            return a.Length - i + b.Length - j;
        }

        if (bound <= 1)
        {
            return 1;
        }

        int rest = Math.Min(
            Distance(a, b, bound - 1, i + 1, j + 1), Math.Min(Distance(a, b, bound - 1, i + 1, j), Distance(a, b, bound - 1, i, j + 1)));
        bool isSwap = i + 1 < a.Length && j + 1 < b.Length && a[i] == b[j + 1] && a[i + 1] == b[j];
        return 1 + (isSwap ? Math.Min(rest, Distance(a, b, bound - 1, i + 2, j + 2)) : rest);
    }
}
