namespace ProstheticController.Simulation.Emulators.Bluetooth;

/// <summary>The firmware of an emulated armband. A characteristic goes by its place in <see cref="Characteristics"/>.</summary>
internal interface IPeripheral
{
    string Address { get; }

    string Name { get; }

    string AdvertisedService { get; }

    (string Uuid, string[] Flags)[] Characteristics { get; }

    /// <summary>It is switched on, awake and near.</summary>
    bool IsInRange { get; }

    /// <summary>The connection interval that it asks for, if any. BlueZ prefers that to its own default.</summary>
    TimeSpan? AskedInterval => null;

    void Say(string news);

    /// <summary>Returns the notifications that answer it.</summary>
    IEnumerable<(int Characteristic, byte[] Value)> Write(int characteristic, byte[] value);

    byte[] Read(int characteristic) => [];

    /// <summary>Returns the notifications that have fallen due.</summary>
    IEnumerable<(int Characteristic, byte[] Value)> TakeData(IReadOnlySet<int> notifying);

    /// <summary>The link has been made or lost.</summary>
    void Reset();
}
