namespace ProstheticController.Recordings.Mat;

/// <summary>The variables of a MAT file of any version.</summary>
internal interface IMatFile : IDisposable
{
    IEnumerable<string> Names { get; }

    /// <exception cref="InputException">It is damaged.</exception>
    static IMatFile Open(InputFile file) =>
        file.Head().AsSpan().StartsWith("MATLAB 7.3"u8) ? new HdfMatFile(file) : new MatFile(file);

    /// <summary>Returns null if there is no such variable.</summary>
    /// <exception cref="InputException">It is damaged.</exception>
    MatArray? Read(string name);
}
