using System.Globalization;
using Zva.Cli.Output;

namespace Zva.Cli.Stores;

/// <summary>One of some parts of a study, counted from 1. The points are dealt out in turn, so that slow ones are spread.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public const int MostCount = 100_000;

    public static Shard Whole { get; } = new(1, 1);

    /// <exception cref="CommandException">The text is not K/N.</exception>
    public static Shard Parse(string text) => text.Split('/') is [var above, var below]
        && int.TryParse(above, CultureInfo.InvariantCulture, out int number) && int.TryParse(below, CultureInfo.InvariantCulture, out int count)
        && number >= 1 && number <= count && count <= MostCount
            ? new(number, count)
            : throw Errors.BadValue("--shard", text, $"it takes K/N with K from 1 to N, such as 2/8, and N at most {Numbers.Count(MostCount)}");

    /// <summary>The numbers of the shards that some points belong to.</summary>
    public static int[] Owning(IEnumerable<int> points, int count) => [.. points.Select(point => (point % count) + 1).Distinct().Order()];

    /// <summary>Ascending numbers as Slurm writes them, as in <c>1-3,7</c>.</summary>
    public static string Ranges(int[] numbers) => string.Join(',', numbers.Index().GroupBy(each => each.Item - each.Index, each => each.Item)
        .Select(run => run.Count() > 1 ? $"{run.First()}-{run.Last()}" : $"{run.First()}"));

    public bool Owns(int point) => point % Count == Number - 1;
}
