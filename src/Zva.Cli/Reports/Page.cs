using Zva.Cli.Output;

namespace Zva.Cli.Reports;

/// <summary>What a command has to say to people. The terminal shows its words and tables, and a report shows its charts too.</summary>
internal sealed class Page
{
    private readonly List<Block> blocks = [];
    private int printed;

    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>The parameters that the results do not take at the model's own value.</summary>
    public HashSet<string> Varied { get; } = [];

    public void Add(Block block) => blocks.Add(block);

    public void Heading(string text) => Add(new Heading(text));

    public void Text(string text) => Add(new Paragraph(text));

    public void Table(TextTable table) => Add(new Tabulation(table));

    public void Warnings(string label, IEnumerable<Warning> warnings) =>
        blocks.AddRange(warnings.Select(warning => new Remark($"{label}: {warning}", true)));

    public void Notes(string label, IEnumerable<string> notes) =>
        blocks.AddRange(notes.Select(note => new Remark($"{label}: note: {note}", false)));

    public void Remarks(string label, Estimate estimate)
    {
        Warnings(label, estimate.Warnings);
        Notes(label, estimate.Notes);
    }

    /// <summary>Adds an error, which the terminal has already shown as a notice.</summary>
    public void Failure(string label, Notice error) =>
        Add(new Remark($"{label}: error {error.Code}: {error.Message}", true) { IsPrinted = false });

    /// <summary>Prints the blocks that were added since the last call.</summary>
    public void Print(Terminal terminal)
    {
        Block? previous = null;
        foreach (var block in blocks.Skip(printed).Where(block => block.IsPrinted))
        {
            if (block is not Remark || previous is not Remark)
            {
                terminal.Out.WriteLine();
            }

            (block as Tabulation)?.Table.Write(terminal);
            if (block is Prose { Text: var text })
            {
                terminal.Say(block is Heading ? $"== {text} ==" : text);
            }

            previous = block;
        }

        printed = blocks.Count;
    }
}

/// <summary>One part of a <see cref="Page"/>.</summary>
internal abstract record Block
{
    /// <summary>Whether the terminal shows it.</summary>
    public bool IsPrinted { get; init; } = true;
}

internal abstract record Prose(string Text) : Block;

internal sealed record Heading(string Text) : Prose(Text);

internal sealed record Paragraph(string Text) : Prose(Text);

internal sealed record Remark(string Text, bool IsWarning) : Prose(Text);

internal sealed record Tabulation(TextTable Table) : Block;
