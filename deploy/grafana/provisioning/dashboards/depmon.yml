apiVersion: 1
providers:
  - name: depmon
    type: file
    options:
      path: /etc/grafana/dashboards
