using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Deploy;

public sealed class BoardFileTests
{
    [Fact]
    public void The_service_starts_after_BlueZ_and_does_not_need_it()
    {
        string[] unit = File.ReadAllLines(Repository.File("deploy/board/prosthetic.service"));
        Assert.Equal(
            "After=bluetooth.service",
            Assert.Single(unit, line => !line.StartsWith('#') && line.Contains("bluetooth"))
        );
    }

    /// <summary>journald reads its drop-ins in the order of their names, and the last setting stands.</summary>
    [Fact]
    public void The_journal_is_kept_on_the_card_though_Raspberry_Pi_OS_keeps_it_in_memory()
    {
        const string Folder = "/usr/lib/systemd/journald.conf.d/";
        string[] install = Assert
            .Single(File.ReadAllLines(Repository.File("deploy/pack-deb")), line => line.Contains(Folder))
            .Split(' ');
        Assert.True(string.CompareOrdinal(install[^1].Split(Folder)[1], "40-rpi-volatile-storage.conf") > 0);
        Assert.Contains("Storage=persistent", File.ReadAllLines(Repository.File($"deploy/{install[^2]}")));
    }
}
