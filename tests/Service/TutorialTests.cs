using System.Globalization;
using System.Text.RegularExpressions;
using ProstheticController.Tests.Importing;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class TutorialTests
{
    [Fact]
    public void The_tutorial_runs_as_it_is_written_and_evaluate_gives_its_scripts_score()
    {
        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["prosthetic"], Child.Executable);
        Directory.CreateSymbolicLink(scratch["examples"], Repository.File("examples"));
        string commands = string.Concat(
            Regex
                .Matches(
                    File.ReadAllText(Repository.File("docs/tutorial.md")),
                    "```sh\n(.*?)```",
                    RegexOptions.Singleline
                )
                .Select(block => block.Groups[1].Value.Replace("/usr/bin/python3", OwnModels.Python))
        );
        using var shell = new Child(["sh", "-ec", $"cd {scratch.Folder}\n{commands}wait"], ("OMP_NUM_THREADS", "1"));
        string output = shell.Finish().Succeeded().Output;
        double Figure(string pattern) =>
            double.Parse(Assert.Single(Regex.Matches(output, pattern)).Groups[1].Value, CultureInfo.InvariantCulture);

        double own = Figure(@"test: accuracy ([\d.]+) %");
        Assert.InRange(own, 80, 100);
        Assert.Equal(own, Figure(@"onnx on \d+ trials: accuracy ([\d.]+) %"), tolerance: 0.1);
        Assert.All([0.8, 0.2, 0.6], target =>
            Assert.Equal(target, Figure($@"reached {target:0.00}: at ([\d.]+)"), tolerance: 0.051)
        );
        Assert.InRange(Figure(@"decisions.png: (\d+) decisions, 0 missed"), 60, 127);
        Assert.Equal("PNG"u8, File.ReadAllBytes(scratch["decisions.png"]).AsSpan(1, 3));
    }
}
