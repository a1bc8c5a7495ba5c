using System.ComponentModel;
using System.Diagnostics;

namespace ProstheticController.Decoding.Networks;

/// <summary>Runs the scripts in <c>models/</c> with an interpreter that has PyTorch.</summary>
internal static class Python
{
    private const string Variable = "PROSTHETIC_PYTHON";
    private const string Probe =
        "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, ['torch', 'onnx', 'numpy'])))";

    /// <param name="onLine">Given each line of the script's standard output.</param>
    /// <exception cref="InputException">There is no such interpreter, or the script failed.</exception>
    public static void Run(string script, string argument, Action<string> onLine, CancellationToken cancel)
    {
        using Process process = Start(
            FindInterpreter(),
            "-B",
            Path.Combine(AppContext.BaseDirectory, "models", script),
            argument
        );
        using CancellationTokenRegistration stop = cancel.Register(() => process.Kill(entireProcessTree: true));
        Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        while (process.StandardOutput.ReadLine() is { } line)
        {
            onLine(line);
        }

        process.WaitForExit();
        cancel.ThrowIfCancellationRequested();
        if (process.ExitCode != 0)
        {
            string cause = errors
                .GetAwaiter()
                .GetResult()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .LastOrDefault($"exit code {process.ExitCode}");
            throw new InputException(
                $"training failed in {process.StartInfo.FileName} ({cause})",
                "check its PyTorch and free memory, or use --decoder covariance"
            );
        }
    }

    /// <summary>Debian's packages serve its own interpreter, which need not be the first on the path.</summary>
    private static string FindInterpreter()
    {
        string[] candidates = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen
            ? [chosen]
            : ["python3", "/usr/bin/python3", "python"];
        return candidates.FirstOrDefault(HasPyTorch)
            ?? throw new InputException(
                $"training a network needs PyTorch and ONNX, which {string.Join(" or ", candidates)} cannot import",
                "run 'sudo apt install python3-torch python3-onnx libopenblas0-openmp' or 'pip install torch onnx numpy' "
                    + $"({Variable} names another Python), or use --decoder covariance"
            );
    }

    private static bool HasPyTorch(string interpreter)
    {
        try
        {
            using Process process = Start(interpreter, "-c", Probe);
            process.WaitForExit();
            return process.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static Process Start(string interpreter, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(interpreter, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,

                // Threads that spin while they wait make training ten times slower when a core is busy.
                Environment = { ["OMP_WAIT_POLICY"] = "passive" },
            }
        )!;
}
