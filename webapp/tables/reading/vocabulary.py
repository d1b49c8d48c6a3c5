"""What mills call things, besides the labels on the pages. Wordings are separated by commas.

Only what can mean nothing else in its table belongs here: in an order book, “item” is as often a
line number as a product, so the user is asked.
"""

FILLERS = {"de", "do", "da", "dos", "das", "o", "a", "of", "the"}
ABBREVIATIONS = {
    **dict.fromkeys(["qtd", "qtde", "qtdade", "quant", "qde"], "quantidade"),
    **dict.fromkeys(["n", "no", "nr", "nro", "num", "number"], "numero"),
    **dict.fromkeys(["vl", "vlr"], "valor"),
    "cod": "codigo",
    "dt": "data",
    "maq": "maquina",
    "ped": "pedido",
    "prod": "produto",
    "qty": "quantity",
}

TABLES = {
    "settings": "configurações, configuração, parâmetros",
    "products": "produtos, artigos, catálogo",
    "customers": "clientes",
    "orders": "pedidos, carteira, carteira de pedidos, encomendas, order book",
    "shifts": "turnos",
    "downtime": "paradas",
    "fabrics": "tecidos",
    "looms": "teares",
    "changeovers": "trocas, trocas de artigo",
    "dye_machines": "máquinas de tingimento, máquinas de tinturaria",
    "dye_recipes": "receitas",
    "dye_lots": "partidas, lotes de tingimento",
    "shades": "cores",
    "cylinders": "cilindros",
    "knitting_machines": "circulares, máquinas circulares, máquinas de malharia",
    "forecasts": "previsão, previsões, previsão de vendas",
}

# For the column of this name in any table.
COLUMNS = {
    "name": "nome, descrição, description",
    "product": "produto, artigo, código do produto, código do artigo, product code, article, sku",
    "quantity": "quantidade",
    "due": "entrega, data de entrega, prazo, prazo de entrega, due date, delivery date, deadline",
    "customer": "cliente, código do cliente, customer code, client",
    "release": "liberação, data de liberação, release date",
    "price": "preço, preço unitário, preço de venda, unit price, selling price",
    "unit_cost": "custo, custo unitário, cost",
    "unit": "unidade, unidade de medida, un, um",
    "stock": "estoque, saldo em estoque",
    "min_quantity": "quantidade mínima, mínimo",
    "max_quantity": "quantidade máxima, máximo",
    "transit_days": "trânsito, dias de trânsito, dias de transporte",
    "late_cost_per_day": "custo de atraso por dia, multa por dia",
    "shade": "cor, tonalidade",
    "machine": "máquina, tear, código da máquina",
    "weekday": "dia, dia da semana, day",
    "start": "início, hora de início, data de início, start time",
    "end": "fim, término, hora de término, data de término, end time",
    "hours": "horas, tempo, duração",
    "picks_per_min": "batidas por minuto, batidas/min, rpm, velocidade",
    "picks_per_cm": "batidas por cm, batidas/cm, tramas por cm, tramas/cm",
    "efficiency_pct": "eficiência, rendimento",
    "seconds_pct": "segunda, segunda qualidade",
    "fibre": "fibra, fiber",
    "metres": "metros, metragem, meters",
    "kg": "peso, quilos",
    "colour": "color",
    "per_hour": "produção por hora, por hora",
    "per_day": "produção por dia, por dia",
    "setting": "configuração, parâmetro, parameter",
}
COLUMNS_OF_A_TABLE = {
    "orders": {
        "code": "pedido, nº do pedido, código do pedido, order, order no, order code, order id",
        "product": "tecido, referência, fabric",
        "quantity": "metros, metragem, quantidade pedida",
        "value": "valor total, valor do pedido, order value",
    },
    "products": {
        "code": "produto, artigo, código do produto, referência, product, product code, sku"
    },
    "customers": {
        "code": "cliente, código do cliente, customer, customer code",
        "name": "razão social, nome do cliente, customer name",
    },
    "fabrics": {"product": "tecido, código, fabric, code"},
    "looms": {
        "code": "tear, nº do tear, código do tear, máquina, loom, loom no, machine",
        "mounted_product": "artigo montado, artigo atual",
    },
    "dye_machines": {"code": "máquina, machine"},
    "dye_lots": {"code": "partida, nº da partida, lote, lot"},
    "knitting_machines": {"code": "máquina, circular, machine"},
    "cylinders": {"code": "cilindro, cylinder", "count": "quantidade"},
}

# For a choice of this name in any column.
CHOICES = {
    "yes": "y, true, 1, x, sim, s, verdadeiro",
    "no": "n, false, 0, não, falso",
    "mon": "seg, segunda, 2ª, 2ª feira",
    "tue": "tues, ter, terça, 3ª, 3ª feira",
    "wed": "qua, quarta, 4ª, 4ª feira",
    "thu": "thur, thurs, qui, quinta, 5ª, 5ª feira",
    "fri": "sex, sexta, 6ª, 6ª feira",
    "sat": "sáb",
    "sun": "dom",
    "orders": "those and the firm orders",
}

TOTALS = "total, totals, totais, grand total, total geral, subtotal, sum, soma"
# What a spreadsheet calls a file or sheet that nobody named, less its number.
UNNAMED = "sheet, planilha, plan, folha, book, pasta, untitled, sem título, export, data, dados"
# Beside numbers, what tells one week's file from the next.
EDITIONS = "week, wk, w, semana, sem, s, v, rev, copy, cópia, final"


def wordings(listed: str) -> list[str]:
    return listed.split(", ") if listed else []
