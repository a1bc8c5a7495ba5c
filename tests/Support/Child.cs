using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ProstheticController.Tests.Support;

internal sealed record Outcome(int ExitCode, string Output, string Errors)
{
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit {ExitCode}: {Errors}");
        return this;
    }

    /// <summary>Checks for exit code 2 and one line that holds all the words.</summary>
    public void RefusedWith(params string[] words)
    {
        Assert.True(ExitCode == 2, $"exit {ExitCode}: {Errors}");
        string line = Assert.Single(Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.All(words, word => Assert.Contains(word, line));
    }

    /// <summary>The output as CSV without quoted cells.</summary>
    public Dictionary<string, string>[] Rows()
    {
        string[][] lines =
        [
            .. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')),
        ];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}

/// <summary>A program that a test has started.</summary>
internal sealed class Child : IDisposable
{
    /// <summary>These keep no pace and do little, so optimising their code would take most of their time.</summary>
    private static readonly string[] BriefVerbs =
        "replay inspect convert evaluate simulate get set status stop arm pair forget usage backup restore".Split(' ');

    private readonly Process _process;

    /// <summary>A state folder keeps tuning and a stop, which must reach neither the next test nor whoever runs it.</summary>
    private readonly Scratch _stateHome = new();
    private readonly StringBuilder _output = new();
    private readonly Task _reading;
    private readonly Task<string> _errors;

    public Child(string[] command, params (string Name, string Value)[] environment)
    {
        // A test runner started in the background, or under nohup, would pass on the signals that it ignores.
        var start = new ProcessStartInfo("env", ["--default-signal=INT,HUP", .. command])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_STATE_HOME"] = _stateHome.Folder },
        };
        if (command is [_, string verb, ..] && BriefVerbs.Contains(verb))
        {
            start.Environment["DOTNET_TieredCompilation"] = "1";
        }

        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;

        // On threads of their own, since a busy pool would let the output lag behind what the program has done.
        StreamReader lines = _process.StandardOutput;
        _reading = Task.Factory.StartNew(() => ReadOutput(lines), TaskCreationOptions.LongRunning);
        _errors = Task.Factory.StartNew(_process.StandardError.ReadToEnd, TaskCreationOptions.LongRunning);
    }

    /// <summary>This build, unless a packaged one is being checked.</summary>
    public static string Executable { get; } =
        Environment.GetEnvironmentVariable("PROSTHETIC_UNDER_TEST")
        ?? Path.Combine(AppContext.BaseDirectory, "prosthetic");

    public int Id => _process.Id;

    public string Output
    {
        get
        {
            lock (_output)
            {
                return _output.ToString();
            }
        }
    }

    public static Outcome Run(params string[] command)
    {
        using var child = new Child(command);
        return child.Finish();
    }

    public static Outcome Prosthetic(params string[] arguments) => Run([Executable, .. arguments]);

    /// <summary>Runs Python with SciPy, and returns the numbers that it prints.</summary>
    public static double[] SciPy(string program)
    {
        string python = Environment.GetEnvironmentVariable("PROSTHETIC_PYTHON") ?? "/usr/bin/python3";
        string output = Run(python, "-c", $"import numpy as np\nfrom scipy import fft, linalg, signal\n{program}")
            .Succeeded()
            .Output;
        return
        [
            .. output
                .Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];
    }

    public void WaitFor(string text)
    {
        Eventually.Holds(() => Output.Contains(text) || _process.HasExited, () => $"no '{text}' in: {Output}");
        Assert.True(
            Output.Contains(text) || Finish().Output.Contains(text),
            $"no '{text}' in: {Output} {(_process.HasExited ? Finish().Errors : "")}"
        );
    }

    public void Signal(string name) => Run("sh", "-c", $"kill -s {name} {_process.Id}").Succeeded();

    public Outcome Finish()
    {
        Assert.True(_process.WaitForExit(TimeSpan.FromMinutes(5)), "the program did not end");
        _reading.Wait();
        return new Outcome(_process.ExitCode, Output, _errors.Result);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(10));
        _process.Dispose();
        _stateHome.Dispose();
    }

    private void ReadOutput(StreamReader lines)
    {
        while (lines.ReadLine() is { } line)
        {
            lock (_output)
            {
                _output.Append(line).Append('\n');
            }
        }
    }
}
