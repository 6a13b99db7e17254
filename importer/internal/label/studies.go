package label

import (
	"slices"
	"strings"
)

// This file holds the words of scenarios, statuses and today's shipments.

// The topics of a table of scenarios.
var (
	what = topic(`what parameter item driver lever field attribute measure was que quoi parametre parametro cosa wat co apa что параметр 项目 参数 項目 항목`)
	// where heads the names that a row is for.
	where = topic(`where scope applies selection filter wo donde onde ou dove waar gdzie mana где 范围 範囲 対象 범위`)
	// changing heads what is added to a number, and replacing what takes its place.
	changing = topic(`change changes delta adjustment adjust increase uplift anderung aenderung veranderung cambio variacion mudanca alteracao variacao variation changement
		modification variazione wijziging zmiana perubahan изменение 变化 变动 変更 변경`)
	replacing = topic(`new value set neu neuer wert nuevo valor novo nouvelle valeur nuovo valore nieuwe waarde nowa wartosc nilai baru новое значение 新值 新しい値`)
	// multiplying heads what a number is multiplied by.
	multiplying = topic(`factor multiplier faktor multiplikator facteur multiplicateur multiplicador fattore коэффициент 系数`)
	// Lessening says that a change is downwards, whatever its sign.
	Lessening = topic(`decrease`)
	// Occurring names what happens at a place or on a lane, and is open or closed by itself.
	Occurring = topic(`claim claims complaint complaints issue issues ticket tickets incident incidents action actions task tasks project projects audit audits
		invoice invoices order orders shipment shipments tracking tender tenders rfq reklamation reklamationen reclamation reclamations reclamacion incidencia incidencias`)
	status = topic(`status estado estatus statut etat stato zustand situacao durum статус состояние 状态 状態 상태`)

	// Surcharging names the share that comes on top of the freight.
	Surcharging = topic(`surcharge surcharges zuschlag dieselzuschlag treibstoffzuschlag recargo sobretaxa`)
	// Commenting heads what is said of a scenario.
	Commenting = topic(`why reason owner author explanation rationale kommentar beschreibung grund commentaire remarque comentario comentarios descripcion примечание 备注 備考`)
	// Grouping heads a column that puts places in groups.
	Grouping = topic(`group segment cluster channel territory district gruppe gebiet grupo groupe gruppo группа`)
	// Naming heads the scenarios on a sheet that is named for them.
	Naming = topic(`name case nom nombre nome fall caso cas`)

	scenarios = topic(`scenario scenarios szenario szenarien escenario escenarios cenario cenarios scenari scenariusz skenario senaryo сценарий сценарии 情景 场景 シナリオ 시나리오`)
	baseCase  = topic(`base baseline basis basisfall basisszenario reference referenz referencia default current today actual ist bau база базовый 基准 基本 기준`)
	everyName = topic(`all any everywhere everything alle alles todos todas todo tous toutes tout tutti wszystkie semua все 全部 所有 すべて 전체`)

	closedWords = topic(`close shut shutdown inactive disabled blocked off mothballed decommissioned geschlossen schliessen inaktiv stillgelegt gesperrt cerrada cerrar inactivo inactiva
		fermee fermer inactif fechado fechada chiuso chiusa gesloten zamkniety tutup закрыт закрыта закрыто 关闭 閉鎖 폐쇄`)
	openWords = topic(`open opened offen geoffnet abierto abierta abrir ouvert ouverte ouvrir aberto aberta aperto aperta otwarty buka открыт открыта открыто 开放 开启 稼働 운영`)
	freeWords = topic(`available active candidate optional potential possible proposed consider include included free existing operating operational current valid approved enabled ok
		verfugbar aktiv kandidat moglich disponible activo activa candidato opcional actif candidat optionnel ativo attivo actief доступен активен кандидат 可用 候选 候補`)
	insisting = topic(`keep kept must be stay stays force forced always is`)
)

// IsOneOf reports whether a text is words of the topic and no others, but for any in brackets.
func IsOneOf(text string, t Topic) bool {
	words := wordsOutsideBrackets(text)
	return len(words) > 0 && !slices.ContainsFunc(words, func(w string) bool { return !slices.Contains(t, w) }) || slices.Contains(t, strings.Join(words, ""))
}

func wordsOutsideBrackets(text string) (words []string) {
	const longest = 60
	if len(text) > longest {
		return nil
	}
	for _, w := range split(text) {
		if !w.bracketed {
			words = append(words, w.text)
		}
	}
	return words
}

// without returns a text's words, less some.
func without(text string, dropped ...string) string {
	return strings.Join(slices.DeleteFunc(wordsOutsideBrackets(text), func(w string) bool { return slices.Contains(dropped, w) }), " ")
}

// HeadsScenarios reports whether a heading is one such as "Scenario", "Scenario name" or "What-if".
func HeadsScenarios(text string) bool {
	stems := []string{"nar", "NAR", "nár", "NÁR", "hat", "HAT", "нар", "НАР", "景", "シナ", "시나"}
	if !slices.ContainsFunc(stems, func(stem string) bool { return strings.Contains(text, stem) }) {
		return false // every word of a sheet is asked about, so most must be passed quickly
	}
	rest := without(text, "name", "id", "no", "nom", "nombre", "nome", "du", "del", "de", "do")
	return IsOneOf(rest, scenarios) || rest == "what if" || rest == "whatif"
}

// NamesFileOfScenarios reports whether a file's name is one such as "scenarios.csv".
func NamesFileOfScenarios(name string) bool { return Parse(name).Says(scenarios) }

// HeadsWhere reports whether a heading is one such as "Where" or "Applies to".
func HeadsWhere(text string) bool { return IsOneOf(without(text, "to", "di"), where) }

// IsBaseCase reports whether a scenario's name is one such as "Base case" or "As is".
func IsBaseCase(name string) bool {
	rest := without(name, slices.Concat(scenarios, Topic{"case", "de", "caso", "cas"})...)
	return IsOneOf(rest, baseCase) || rest == "as is" || rest == "status quo"
}

// IsEverything reports whether a selection is a word such as "all".
func IsEverything(text string) bool { return IsAll(text) || IsOneOf(text, everyName) }

// SaysClosed reports whether a status is one such as "closed" or "inactive".
func SaysClosed(text string) bool {
	return IsOneOf(without(text, insisting...), slices.Concat(Ended, closedWords))
}

// SaysOpen reports whether a status is one such as "open" or "must stay open".
func SaysOpen(text string) bool { return IsOneOf(without(text, insisting...), openWords) }

// SaysAvailable reports whether a status is one such as "candidate" or "active", which neither closes a site nor keeps it open.
func SaysAvailable(text string) bool { return IsAll(text) || IsOneOf(text, freeWords) }

// HeadsWhat reports whether a heading is one such as "What" or "Parameter to change".
func HeadsWhat(text string) bool {
	return IsOneOf(without(text, slices.Concat(changing, Topic{"to", "changed"})...), what) || IsOneOf(text, Topic{"variable", "input"})
}

// HeadsChange reports whether a heading is one such as "Change", "% change" or "Change by".
func HeadsChange(text string) bool {
	return IsOneOf(without(text, "by", "in", "percent", "pct"), changing)
}

// HeadsFactor reports whether a heading is one such as "Factor" or "Multiplier".
func HeadsFactor(text string) bool { return IsOneOf(text, multiplying) }

// NamesOneScenario reports whether a heading is one such as "Scenario 2" or "Peak scenario", which is not the base.
func NamesOneScenario(text string) bool {
	isScenario := func(word string) bool { return slices.Contains(scenarios, word) }
	return slices.ContainsFunc(wordsOutsideBrackets(text), isScenario) && !HeadsScenarios(text) && !IsBaseCase(text)
}

// BesideBase returns the scenario that a heading names beside one such as "Base" or "Base demand", or "" if it names none.
// "Peak demand" names Peak.
func BesideBase(heading, base string) string {
	subject := strings.Fields(without(base, "base", "baseline", "basis", "case", "scenario"))
	if len(subject) == len(wordsOutsideBrackets(base)) {
		return ""
	}
	outside, _, _ := strings.Cut(heading, "(")
	words := strings.FieldsFunc(outside, func(r rune) bool { return r == ' ' || r == '_' })
	own := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(subject, Key(word)) })
	if repeatsSubject := len(words)-len(own) == len(subject); !repeatsSubject && !NamesOneScenario(heading) {
		return ""
	}
	return strings.Join(own, " ")
}

// HeadsNewValue reports whether a heading is one such as "New value" or "Set to".
func HeadsNewValue(text string) bool {
	return IsOneOf(without(text, "to"), replacing) || without(text) == "change to"
}

// HeadsStatus reports whether a heading is one such as "Status" or "Site status".
func HeadsStatus(text string) bool {
	l := Parse(text)
	if !l.Says(status) {
		return false
	}
	rest := without(text, status...)
	return rest == "" || Parse(rest).Is(AnyPlace|Lane) && Parse(rest).Only(AnyPlace|Lane)
}

// WithoutChange returns a text such as "Demand growth" without its words for a change.
func WithoutChange(text string) string {
	return without(text, slices.Concat(changing, Topic{"growth", "decrease", "new", "all"})...)
}

// IsDash reports whether a text is a dash that fills an empty cell.
func IsDash(text string) bool { return text != "" && strings.Trim(text, "-–—") == "" }

// AreBounds reports whether some names, blank ones apart, are Low and High, with or without the values between them.
func AreBounds(names []string) bool {
	var seen [Deviation + 1]bool
	for _, name := range names {
		l := Parse(name)
		if name != "" && !l.IsBound() {
			return false
		}
		seen[l.Bound()] = true
	}
	return seen[Low] && seen[High] || seen[Likely] && seen[Deviation]
}
