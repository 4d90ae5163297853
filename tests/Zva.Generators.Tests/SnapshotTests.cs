namespace Zva.Generators.Tests;

public class SnapshotTests
{
    [Theory]
    [InlineData("three_types")]
    [InlineData("fleet")]
    [InlineData("raid6")]
    [InlineData("bridge")]
    [InlineData("awkward")]
    [InlineData("datasheet")]
    [InlineData("clocks")]
    public async Task The_generated_code_is_as_reviewed_and_runs(string name)
    {
        string text = Models.Text(name);
        var project = new Project(text);
        var model = (IModel)Activator.CreateInstance(project.Build().GetExportedTypes().Single(type => !type.IsNested))!;

        Contract.Check(Models.Lower(text), model, states: 5);
        await Verify(project.Result.GeneratedSources.Single().SourceText.ToString(), "cs").UseDirectory("Snapshots").UseFileName(name)
            .DisableDiff();
    }
}
