using Zva.Compiler;
using Zva.Dsl;
using Zva.Dsl.Expressions;

namespace Zva.Generators.Tests.Support;

/// <summary>The example models, and models compiled from a text.</summary>
internal static class Models
{
    private static readonly string Folder = Path.Join(AppContext.BaseDirectory, "models");

    public static string[] Names { get; } =
        [.. Directory.GetFiles(Folder, "*.zva").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    public static string Text(string name) => File.ReadAllText(Path.Join(Folder, $"{name}.zva"));

    public static LoweredModel Lower(string text)
    {
        var (model, diagnostics) = ModelCompiler.Compile(text);
        Assert.True(model is not null, $"{string.Join('\n', diagnostics)}\n{text}");
        return model;
    }

    public static IModel Compile(string text)
    {
        Lower(text);
        return new ModelSource(text, "test.zva").Load().Model;
    }
}
