### Capturing a real bus: adapters, filters and triggers, rings, and what protects a server.

## What an adapter hears

bus-fine = Rámce přicházejí.
bus-silent = Do adaptéru nic nepřichází. Zkontrolujte, zda běží master a zda jsou připojeny vodiče A a B.
bus-noise = Přichází jen šum. Zkontrolujte přenosovou rychlost (nebo ji nechte vyhledat), zkuste prohodit vodiče A a B a ověřte, že adaptér je RS-485 a dost rychlý.
bus-searching = Hledá se přenosová rychlost…
bus-no-rate-fits = Při každé rychlosti, kterou adaptér umí, přichází jen šum. Zkuste prohodit vodiče A a B a ověřte, že adaptér je RS-485 a stačí rychlosti sběrnice. Hledání pokračuje.
bus-unplugged = Adaptér je odpojen nebo jej nelze použít ({ $cause }). Jakmile se vrátí, záznam bude pokračovat.
bus-rate = Sběrnice běží rychlostí { $baud }.

## Serial ports

serial-busy = Port { $port } používá jiný program. Ukončete jej, nebo se k němu připojte, je-li to záznamový server.
serial-not-a-port = { $port } není sériový port.
serial-no-parity = Port { $port } neumí 8 datových bitů se sudou paritou, které PROFIBUS vyžaduje.
serial-rate = Port { $port } neumí rychlost { $baud }. Tato sběrnice vyžaduje jiný adaptér.
serial-denied = K portu { $port } nemáte oprávnění. V Linuxu se přidejte do skupiny dialout a znovu se přihlaste.
serial-missing = Port { $port } neexistuje. Tento počítač má { $ports }.
serial-missing-none = Port { $port } neexistuje a není zde ani jiný sériový port. Je adaptér připojen?
serial-failed = Port { $port } nelze otevřít: { $cause }.
serial-none = Nebyl nalezen žádný sériový port. Je adaptér připojen?

## A capture's filter and trigger

selection-filter = Ve filtru záznamu: { $cause }
selection-trigger = Ve spouštěči: { $cause } Spouštěč je výraz filtru, nebo jedna z těchto událostí: { $events }.
selection-empty-trigger = Spouštěč potřebuje výraz filtru, nebo jednu z těchto událostí: { $events }.
selection-too-long = Filtr nebo spouštěč záznamu smí mít nejvýše { $limit } bajtů.
selection-too-many = Spouštěč uchová nejvýše { $limit } předchozích rámců.

## Rings

ring-bad-name = „{ $name }“ nemůže být názvem kruhového záznamu. Použijte nejvýše 100 písmen, číslic, mezer, spojovníků a podtržítek a začněte písmenem nebo číslicí.
ring-file-too-small = Soubor kruhového záznamu musí mít povoleno alespoň { $size }.
ring-too-small = Kruhový záznam musí pojmout dva soubory, potřebuje tedy alespoň { $size }.
ring-taken = Do { $path } pod stejným názvem už zapisuje jiný program.
ring-failed = { $cause } Záznam je pozastaven a bude pokračovat, jakmile to půjde.
ring-resumed = Záznam pokračuje. Rámců, které nešlo zapsat: { $count }.
ring-made-room = Disk je plný, a proto se předčasně maže nejstarší záznam { $name }.
ring-aged = Záznam { $name } dosáhl svého stáří a maže se.
ring-too-slow = Disk nestačil. Nezaznamenaných rámců: { $count }.
ring-source-failed = Záznam skončil, protože selhal jeho zdroj: { $cause }.
ring-trigger-spent = Spouštěč se aktivoval a znovu se nenatahuje, nic dalšího se proto nezaznamená.

## Certificates and keys

secure-bad-fingerprint = Otisk má 64 šestnáctkových číslic, jak jej uvádí protokol serveru.
secure-bad-key = Přístupový klíč je jeden řádek o { $min } až { $max } znacích.
secure-bad-identity = Certifikát a jeho soukromý klíč nelze použít ({ $detail }).
secure-known-damaged = { $path }, řádek { $line }, nelze přečíst. Opravte jej, nebo soubor smažte a servery znovu potvrďte.
secure-known-newer = Soubor { $path } zapsal novější pbscope.

## Why a connection was closed

reason-done = práce je hotova
reason-shutdown = server se ukončuje
reason-too-many = server už má deset klientů
reason-needs-tls = server přijímá jen šifrovaná spojení
reason-needs-key = server vyžaduje přístupový klíč
reason-wrong-key = přístupový klíč je nesprávný
reason-timeout = druhá strana příliš dlouho mlčela
reason-violation = byl porušen protokol ({ $detail })
reason-selection = filtr nebo spouštěč nelze použít ({ $detail })
reason-not-listed = server takový záznam nenabídl, nebo jej už nemá
reason-source = server nemůže číst své rámce ({ $detail })
reason-other = { $detail }

## A server's recordings

stored-none = Server zatím nemá žádný záznam.
stored-problem = Server momentálně nemůže zaznamenávat: { $cause }
stored-end = Konec
stored-size = Velikost
stored-growing = probíhá
