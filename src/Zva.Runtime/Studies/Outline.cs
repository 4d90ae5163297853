namespace Zva.Studies;

/// <summary>A study's result as text.</summary>
internal static class Outline
{
    /// <summary>A heading, and then each list that is not empty, indented below its title.</summary>
    public static string Of(object heading, params (string Title, IEnumerable<object> Items)[] lists) => string.Join(
        Environment.NewLine,
        lists.Where(list => list.Items.Any())
            .SelectMany(
                list => list.Items.Select(item => $"  {item}".ReplaceLineEndings($"{Environment.NewLine}    ")).Prepend($"{list.Title}:"))
            .Prepend(heading.ToString()));
}
